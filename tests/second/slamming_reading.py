"""Second reading of the bow-flare slamming method of the Register's collection, book 4.

Units are t, m, s and kN, with the speed in knots. K is K_FL, and x a fraction of L from midships.
"""

from math import acos, cos, exp, pi, sin, sqrt

G = 9.81
LENGTHS, BLOCKS, SPEEDS = (80, 300), (0.5, 0.7), (13, 30)


def f2_2_1(A_D, A_W):
    return A_D / A_W


def f2_2_2(A_F, b_D, b_W):
    return 2 * A_F / (b_D - b_W)


def f2_2_3(A_DF, B, L, l_F):
    return max(0.5, A_DF / (B * (0.5 * L + l_F)))


def f2_3(L, D_FB, z_bar):
    return min(0.8 * (10.75 - ((300 - L) / 100) ** 1.5), 2.5 * D_FB / z_bar)


def f3_1(K_z, z_FP):
    return K_z * z_FP


def f3_2(h, z_bar):
    return 0.5 * h * z_bar


def f3_3(C_b, C_WL, d, L, rho_s, K_Fr, Fr):
    form = (0.7 + 0.4 * C_b) * (2.2 - 1.7 * C_WL) * (0.5 + 11 * d / L)
    return 3.8 * form * (0.2 + 3.2 * rho_s) * (0.7 + sqrt(K_Fr * Fr))


def f3_4(C_b, K_Fr0, L):
    return max(0, 1.6 / (1 + C_b) * (K_Fr0 + 0.1 * (L - 100) / 100))


def f3_5(Fr):
    return min(Fr + 0.05, 0.3)


def f3_6(v, L):
    return 0.514 * v / sqrt(G * L)


def f3_7(K_Fr, Fr, K, z_FP, D_FB):
    return 0.85 * (1 - 0.05 * (1 + K_Fr * Fr) * ((K - 1) / K) ** 2 * (z_FP / D_FB) ** 2)


def f3_8(K_T1, K_T2, K_Fr, Fr):
    return K_T1 / (1 + K_T2 * K_Fr * Fr)


def f3_9(L):
    return 7.25 + 1.625 * (L - 100) / 100


def f3_10(L):
    return 0.2 * (L / 100) ** 2


def f3_11(T_e, z):
    return 2 * pi / T_e * z


def f4_1(C_rho, Delta, C_m, C_Q, L, inertia):
    return 1.65e-5 * C_rho * sqrt(Delta * (1 + C_m) * (1 + C_Q) * L**3 / inertia)


def f4_2(rho_e):
    return 2 - 0.24 / rho_e


def f4_3(rho_s, C_m, rho_w):
    return sqrt((rho_s**2 + C_m * rho_w**2) / (1 + C_m))


def f4_4(C_WL):
    return 0.03 + 0.25 * C_WL


def f4_5(B, L, d, C_WL, C_b):
    return 0.6 * (1 - 1.8 * B / L) * B / d * C_WL / (2 - C_WL) / C_b


def f4_6(B, D, L):
    return 23 * (B / D - 0.5) * (D / L) ** 2


def f4_7(rho_e):
    return 0.14 + 1.2 * (0.29 - rho_e)


def f4_8(x):
    if x < 0:
        return cos(pi * x) ** 2
    return 1 if x <= 0.05 else cos(pi / 0.9 * (x - 0.05)) ** 2


def f4_9(x):
    return 0.3 * sin(abs(2 * pi * x))


def f4_10(T_1):
    return 0.05 / T_1


def f5_1(K_1, T_1, J, L, phi_1, phi_p):
    return 2 * pi * K_1 / T_1 * J * L * phi_1 * (1 + phi_p)


def f5_2(F_1, F_2, F_3, F_4, F_5, v_ef, B, L):
    return 0.0157 * (F_1 * F_3 * F_4 + F_2) * F_5 * v_ef * B**2 * L


def f5_3(C_1, C_2, l_F, L, K):
    return C_1 * C_2 * (1 + 4 * l_F / L) * ((K - 1) / K) ** 2


def f5_4(C_2, K):
    return 0.065 * C_2 / K


def f5_5(C_DF):
    return 0.05 + 2.5 * (C_DF - 0.5) ** 2 if C_DF <= 0.8 else 0.275 + 3.6 * (C_DF - 0.8)


def f5_6(gamma):
    return 1 / (2 - cos(gamma))


def f5_7(xi_2, xi_3, C_3, C_4, K, z, D_FB, D_FL):
    return 0 if z <= D_FB - D_FL else pi**2 * (xi_2 * C_3 / (K - 1) - C_4 * xi_3) * z / D_FB


def f5_8(D_FB, D_FL, K):
    return D_FB / D_FL * (D_FB / D_FL + K * (1 - D_FB / D_FL))


def f5_9(D_FB, D_FL):
    return (D_FB / D_FL) ** 2


def f5_10(t_1, t_2):
    return t_2 - t_1 - 0.25 / pi * (sin(4 * pi * t_2) - sin(4 * pi * t_1))


def f5_11(z, D_FB, t_1, t_2):
    return 0.333 / pi * z / D_FB * (sin(2 * pi * t_2) ** 3 - sin(2 * pi * t_1) ** 3)


def f5_12(D_FL, D_FB, z):
    return 0.5 / pi * acos((D_FL - D_FB) / z)


def f5_13(D_FB, z):
    return 0.5 if z <= D_FB else 0.5 / pi * acos(-D_FB / z)


def f5_14(D_FL, D_FB, z):
    return 0.05 * (D_FL / D_FB + 4 * z / D_FL)


def f5_15(xi_4, C_5, C_6):
    # The power is illegible: 3 or 1, whichever is safer.
    return 0.52 * xi_4 * max(C_5**3, C_5) * C_6


def f5_16(K):
    return 3.6 * K**2 / (K**2 + 2) if K < 2 else 2.4


def f5_17(v_ef, T_e):
    return 10 * v_ef / (G * T_e)


def f5_18(T_1, tau):
    ratio = T_1 / tau
    if ratio <= 1:
        # The power is illegible; 1 is its bound on the safe side.
        return ratio
    return ratio**0.75 if ratio <= 2.5 else min(2.2, 1.988 + 0.25 * (1 - (2.5 / ratio) ** 2))


def f5_19(T_e, t_1, t_2):
    return T_e * (t_2 - t_1)


def f6_1(K_d, R, L, phi_d):
    return 0.765 * K_d * R * L * phi_d


def f6_2(Delta, R_bar):
    return G * Delta * R_bar


def f6_3(R_2, R_3, R_4, z, D_FB, D_FL):
    return 0 if z <= D_FB - D_FL else R_2 - R_3 + R_4


def f6_4(R_21, R_22, R_23):
    return R_21 * R_22 * R_23


def f6_5(xi_5, C_5, v_ef, d):
    return xi_5 * C_5 * v_ef**2 / (G * d)


def f6_6(z, D_FB, D_FL):
    return 1 + (z / D_FB - 1) * D_FB / D_FL if z <= D_FB else z / D_FB


def f6_7(xi_4, K):
    return 0.01 * xi_4 * (K - 1) / K


def f6_8(C_2, l_F, L, B, D_FL, C_b):
    return C_2 * (1 + 4 * l_F / L) * B / (D_FL * C_b)


def f6_9(xi_4, xi_6, C_5, K, B, d, C_b):
    return 0.0025 * xi_4 * xi_6 * C_5 * (K**2 - 1) / K**2 * B / (d * C_b)


def f6_10(xi_5, z, D_FB):
    return xi_5**3 if z <= D_FB else 1


def f6_11(xi_4, xi_7, K, D_FL, d, C_b):
    return 0.022 * xi_4 * xi_7 * (K - 1) / K * D_FL / (d * C_b)


def f6_12(xi_5, z, D_FB):
    return xi_5**2 if z <= D_FB else 1


def f6_13(rho_e):
    return 2.44 - 5 * rho_e


def f6_14(x, l_R):
    cubic = 2 * l_R * x**3 + 0.5 * x**2 + (0.5 - 1.5 * l_R) * x + 0.125 - 0.5 * l_R
    return cubic - max(0, x - l_R)


def f6_15(K, z, D_FB):
    return 0.4 + 0.06 * (K - 1) / K * sqrt(z / D_FB)


def f7_1(M_w, M_v, M_d, M_sw, epsilon):
    """The wave and vibratory moments are magnitudes; hogging is positive."""
    return -M_w - M_v + M_d + epsilon * M_sw


def f7_2(M_w, M_v, delta, T_e, T_1, M_sw, epsilon):
    return M_w + M_v * exp(-0.5 * delta * T_e / T_1) + epsilon * M_sw
