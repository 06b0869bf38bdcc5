"""The second readings of sloshing and slamming, chained under the library's names.

Each line is a name, the function that gives it, and the names of its arguments.
"""

from math import radians

from second import slamming_reading as slamming
from second import sloshing_reading as sloshing

MOTIONS = """
psi_0 pitch_2_1 L
theta_0 roll_2_1 L
Fr_0 still_froude_2_3 speed L
Fr_w froude_2_3 Fr_0 L
omega_h pitch_frequency_2_4 L Fr_w
omega_b roll_frequency_2_4 T_roll
sigma_h liquid_frequency_2_4 H_0 l
sigma_b liquid_frequency_2_4 H_0 b
chi_1h chi_1_2_4 H_0 l sigma_h b_0 b_1
chi_1b chi_1_2_4 H_0 b sigma_b b_0 b_1
z_s splash_height_2_5 l b psi_0 theta_0
"""
POINT = """
a_h head_acceleration_2_2 L Fr_w x_axis y psi_0 theta_0 T_roll
a_b beam_acceleration_2_2 L x_axis y psi_0 theta_0 T_roll
chi_2h chi_2_2_4 H_0 l H_i
chi_2b chi_2_2_4 H_0 b H_i
K_h dynamic_factor_2_4 omega_h sigma_h chi_1h chi_2h b_0 H_i
K_b dynamic_factor_2_4 omega_b sigma_b chi_1b chi_2b b_0 H_i
dq_hp head_pitch_2_1 rho x_i psi_0 K_h a_h
dq_bp beam_pitch_2_1 rho x_i psi_0 K_b a_b
dq_br beam_roll_2_1 rho y_i theta_0 K_b a_b
"""
PRESSURES = """
q_h pressure_2_1 rho a_h H_i dq_hp dq_hr
q_b pressure_2_1 rho a_b H_i dq_bp dq_br
"""
BOW = """
K_FL f2_2_1 A_D A_d
D_FL f2_2_2 A_F b_D b_d
C_DF f2_2_3 A_DF B L l_F
Fr f3_6 v L
K_Fr0 f3_5 Fr
K_Fr f3_4 C_b K_Fr0 L
z_rel f3_3 C_b C_WL d L rho_s K_Fr Fr
h f2_3 L D_FB z_rel
z_FP f3_2 h z_rel
K_z f3_7 K_Fr Fr K_FL z_FP D_FB
z_ef f3_1 K_z z_FP
K_T1 f3_9 L
K_T2 f3_10 L
T_e f3_8 K_T1 K_T2 K_Fr Fr
v_ef f3_11 T_e z_ef
C_m f4_5 B L d C_WL C_b
rho_w f4_4 C_WL
rho_e f4_3 rho_s C_m rho_w
C_rho f4_2 rho_e
C_s f4_6 B D L
T_1v f4_1 C_rho Delta C_m C_s L I
K_1v f4_7 rho_e
delta_1v f4_10 T_1v
C_1 f5_5 C_DF
C_2 f5_6 angle
F_1 f5_3 C_1 C_2 l_F L K_FL
F_2 f5_4 C_2 K_FL
F_4 f5_14 D_FL D_FB z_ef
xi_4 f5_16 K_FL
C_5 f5_17 v_ef T_e
K_qs f6_13 rho_e
l_R f6_15 K_FL z_ef D_FB
"""
IMPACT = """
C_3 f5_8 D_FB D_FL K_FL
C_4 f5_9 D_FB D_FL
t_1 f5_12 D_FL D_FB z_ef
t_2 f5_13 D_FB z_ef
xi_2 f5_10 t_1 t_2
xi_3 f5_11 z_ef D_FB t_1 t_2
F_3 f5_7 xi_2 xi_3 C_3 C_4 K_FL z_ef D_FB D_FL
tau f5_19 T_e t_1 t_2
C_6 f5_18 T_1v tau
F_5 f5_15 xi_4 C_5 C_6
J_ef f5_2 F_1 F_2 F_3 F_4 F_5 v_ef B L
xi_5 f6_6 z_ef D_FB D_FL
R_21 f6_5 xi_5 C_5 v_ef d
R_22 f6_7 xi_4 K_FL
R_23 f6_8 C_2 l_F L B D_FL C_b
R_2 f6_4 R_21 R_22 R_23
xi_6 f6_10 xi_5 z_ef D_FB
R_3 f6_9 xi_4 xi_6 C_5 K_FL B d C_b
xi_7 f6_12 xi_5 z_ef D_FB
R_4 f6_11 xi_4 xi_7 K_FL D_FL d C_b
R_rel f6_3 R_2 R_3 R_4 z_ef D_FB D_FL
R_ef f6_2 Delta R_rel
"""
STATION = """
phi_1v f4_8 x_rel
phi_nv f4_9 x_rel
M_v f5_1 K_1v T_1v J_ef L phi_1v phi_nv
phi_qs f6_14 x_rel l_R
M_qs f6_1 K_qs R_ef L phi_qs
M_sag f7_1 M_ws M_v M_qs M_sw epsilon_sw
M_hog f7_2 M_wh M_v delta_1v T_e T_1v M_sw epsilon_sw
"""


def chained(reading, lines, known):
    found = {}
    for name, function, *arguments in map(str.split, lines.strip().splitlines()):
        found[name] = getattr(reading, function)(*((known | found)[each] for each in arguments))
    return found


def sloshing_level(tank, points):
    """The single values, and those at each point; None where the liquid does not reach."""
    depth = tank["H_0"]
    found = {"b_0": depth / 2, "b_1": tank["KG"] - tank["z_t"] - depth / 2}
    found |= chained(sloshing, MOTIONS, tank | found | {"speed": tank["v"] * 1852 / 3600})
    rows = []
    for point in points:
        row = {"H_i": 0 if point["boundary"] == "wash" else max(0, depth - point["z"])}
        row |= {"x_i": abs(point["x"] - tank["x_t"]), "y_i": abs(point["y"] - tank["y_t"])}
        # The second reading has the offset 0.05. The scan's other one, 0.08, counts if it is worse.
        x_axis = point["x"] + 0.03 * tank["L"] * (point["x"] > -0.065 * tank["L"])
        row |= chained(sloshing, POINT, tank | found | point | row | {"x_axis": x_axis})
        row["dq_hr"] = tank["k_roll"] * row["dq_br"]
        row |= chained(sloshing, PRESSURES, tank | row)
        row["q"] = max(row["q_h"], row["q_b"])
        rows.append(row if point["z"] <= depth + found["z_s"] else None)
    return found, rows


def slamming_moments(ship, stations):
    """The single values, and those at each station, with moments in kN·m."""
    found = chained(slamming, BOW, ship | {"angle": radians(ship["gamma"])})
    found |= chained(slamming, IMPACT, ship | found)
    known = ship | found
    return found, [
        chained(slamming, STATION, known | row | {"x_rel": row["x"] / ship["L"]})
        for row in stations
    ]
