"""What is wrong with a ship's tables reaches the user, with its place."""

import keelbook
from support import refusal


def test_a_blank_limit_of_a_space_names_its_file(tmp_path):
    spaces = tmp_path / "spaces.csv"
    spaces.write_text(
        "name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]\n"
        "Aft,liquid,0,10,-5,5,0,2\nFore,liquid,80,90,-5,5,0,\n"
    )
    offsets = "x [m],z [m],y [m]\n0,0,10\n0,10,10\n100,0,10\n100,10,10"
    given = {"offsets": offsets, "compartments": str(spaces)}
    said = refusal(keelbook.calc, "buoyancy.capacity_plan", given)
    assert "spaces.csv, row 3" in said and "lacks z_2" in said


def test_the_booklet_warns_of_coarse_offsets():
    rows = [
        f"{x},{z},{10 * (1 - (x / 50 - 1) ** 2) * (1 - (z / 20 - 1) ** 2):.3f}"
        for x in range(0, 101, 20)
        for z in range(0, 21, 5)
    ]
    given = {"L": "100 m", "B": "20 m", "D": "20 m", "area": "unrestricted", "A_k": "0 m^2"}
    given |= {"d_1": "9 m", "d_2": "11 m", "n_d": 2}
    given["offsets"] = "\n".join(["x [m],z [m],y [m]", *rows])
    given["conditions"] = "name,Delta [t],KG [m],theta_f [deg],A_v [m^2],z_v [m]\nA,5000,7,45,900,9"
    assert "Fair curves through" in keelbook.calc("stability.booklet", given).text("en")
