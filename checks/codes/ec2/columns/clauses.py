"""The expressions for columns, a function each. Those typed with `Value` take numbers or arrays."""

from __future__ import annotations

import math

import numpy as np

from checks.codes.ec2.annex import Annex
from checks.core.concrete import f_cm
from checks.core.formula import Value
from checks.section.laws import E_S

N_BAL = 0.4  # 5.8.8.3(3)
RHO_MIN_FOR_STIFFNESS = 0.002  # 5.8.7.2(2)


def eps_c1(f_ck: float) -> float:
    """Return the strain at the peak stress, by table 3.1."""
    return min(0.7 * f_cm(f_ck) ** 0.31, 2.8) / 1000


def eps_cu1(f_ck: float) -> float:
    """Return the ultimate strain for non-linear analysis, by table 3.1."""
    return (3.5 if f_ck < 50 else 2.8 + 27 * (max(98 - f_cm(f_ck), 0) / 100) ** 4) / 1000


def theta_i(theta_0: float, l: float) -> float:
    """Return the inclination of an isolated member of length l, by (5.1)."""
    return theta_0 * min(max(2 / math.sqrt(l / 1000), 2 / 3), 1)


def e_i(theta_i: Value, l0: Value) -> Value:
    """Return the eccentricity from the imperfection, by (5.2)."""
    return theta_i * l0 / 2


def imperfection(theta_0: float, l: float, l0: float) -> float:
    """Return the eccentricity e_i of an isolated member of length l, by (5.1) and (5.2)."""
    return e_i(theta_i(theta_0, l), l0)


def e_0(h: Value) -> Value:
    """Return the minimum eccentricity, by 6.1(4)."""
    return np.maximum(h / 30, 20)


def M_min(N_Ed: Value, h: Value) -> Value:
    """Return the minimum moment, by 6.1(4)."""
    return N_Ed * e_0(h)


def lambda_lim(n: Value, phi_ef: Value, omega: Value, r_m: Value) -> Value:
    """Return the recommended slenderness limit, by (5.13N)."""
    A, B, C = 1 / (1 + 0.2 * phi_ef), np.sqrt(1 + 2 * omega), 1.7 - r_m
    return 20 * A * B * C / np.sqrt(n)


def normalising(n: Value, omega: Value, k_a: Value) -> Value:
    """Return the normalised slenderness lambda_n over lambda, by NA.5.8.3.1 of Norway."""
    return np.sqrt(n / (1 + 2 * k_a * omega))


def lambda_n(lam: float, n: float, omega: float, k_a: float) -> float:
    """Return the normalised slenderness, by NA.5.8.3.1 of Norway."""
    return lam * normalising(n, omega, k_a)


def lambda_lim_normalised(n: Value, phi_ef: Value, omega: Value, r_m: Value, k_a: Value) -> Value:
    """Return the Norwegian limit as one on the slenderness itself."""
    return lambda_n_lim(phi_ef, r_m) / normalising(n, omega, k_a)


def lambda_n_lim(phi_ef: Value, r_m: Value) -> Value:
    """Return the limit on the normalised slenderness, by NA.5.8.3.1 of Norway."""
    return 13 * (2 - r_m) * np.minimum(1.25 / (1 + 0.2 * phi_ef), 1)


def lambda_lim_german(n: Value) -> Value:
    """Return the German slenderness limit, by (5.13aDE) and (5.13bDE)."""
    return np.where(n >= 0.41, 25, 16 / np.sqrt(n))


def M_0e(M_01: Value, M_02: Value) -> Value:
    """Return the equivalent first-order moment, by (5.32)."""
    return np.maximum(0.6 * M_02 + 0.4 * M_01, 0.4 * M_02)


def K_r(n: Value, omega: Value) -> Value:
    """Return the curvature's correction for the axial force, by (5.36)."""
    return np.clip((1 + omega - n) / (1 + omega - N_BAL), 0, 1)


def K_phi(f_ck: Value, lam: Value, phi_ef: Value) -> Value:
    """Return the curvature's correction for creep, by (5.37)."""
    return np.maximum(1 + (0.35 + f_ck / 200 - lam / 150) * phi_ef, 1)


def curvature_0(f_yd: Value, d: Value) -> Value:
    """Return the basic curvature 1/r_0, by 5.8.8.3(1)."""
    return f_yd / (E_S * 0.45 * d)


def curvature(K_r: Value, K_phi: Value, f_yd: Value, d: Value) -> Value:
    """Return the nominal curvature 1/r, by (5.34)."""
    return K_r * K_phi * curvature_0(f_yd, d)


def e_2(curvature: Value, l0: Value, c: Value, K_1: Value = 1.0) -> Value:
    """Return the deflection, by 5.8.8.2(3). K_1 is the German annex's."""
    return K_1 * curvature * l0**2 / c


def M_2(N_Ed: Value, e_2: Value) -> Value:
    """Return the second-order moment by nominal curvature, by (5.33)."""
    return N_Ed * e_2


def K_1(lam: Value) -> Value:
    """Return the factor that phases the deflection in from a slenderness of 25, by 5.8.8.2(3) of Germany."""
    return np.clip(lam / 10 - 2.5, 0, 1)


def k_2(n: Value, lam: Value) -> Value:
    """Return the stiffness factor for axial force and slenderness, by (5.24)."""
    return np.minimum(n * lam / 170, 0.2)


def nominal_stiffness(f_ck: Value, k_2: Value, phi_ef: Value, E_cd_I_c: Value, I_s: Value) -> Value:
    """Return EI, by (5.21) to (5.23)."""
    k_1 = np.sqrt(f_ck / 20)
    K_c = k_1 * k_2 / (1 + phi_ef)
    return K_c * E_cd_I_c + E_S * I_s


def N_B(EI: Value, l0: Value) -> Value:
    """Return the buckling load, by 5.8.7.3(1)."""
    return np.pi**2 * EI / l0**2


def M_2_magnified(M_0Ed: Value, N_Ed: Value, N_B: Value, c_0: Value) -> Value:
    """Return what (5.28) and (5.29) add to M_0Ed. It is very large from the buckling load on."""
    beta = np.pi**2 / c_0
    return M_0Ed * beta * N_Ed / np.maximum(N_B - N_Ed, 1e-9 * N_Ed + 1e-9)


def axes_may_be_separate(lam: Value, e_over_h: Value) -> bool:
    """Return True if (5.38a) and (5.38b) are met. Each argument has a value for both axes."""
    return bool(max(lam) <= 2 * min(lam) and min(e_over_h) <= 0.2 * max(e_over_h))


def A_s_min(N_Ed: float, A_c: float, f_cd: float, f_yd: float, annex: Annex) -> float:
    """Return the minimum reinforcement of a column, by (9.12N)."""
    force = annex.column_steel_min_load * N_Ed
    if annex.column_steel_min_load_cap:
        force = min(force, annex.column_steel_min_load_cap * A_c * f_cd)
    return max(force / f_yd, annex.column_steel_min_area * A_c)


def F_V_limit(k_1: float, n_s: int, sum_E_cd_I_c: float, L: float) -> float:
    """Return the vertical load up to which global second order may be ignored, by (5.18)."""
    return k_1 * n_s / (n_s + 1.6) * sum_E_cd_I_c / L**2


def f_cd_plain(f_ck: float, annex: Annex) -> float:
    """Return the design strength of plain concrete, by 12.3.1."""
    return annex.alpha_cc_plain * f_ck / annex.gamma_c


def Phi(e_tot: float, l0: float, h_w: float) -> float:
    """Return the reduction of a plain member's resistance for eccentricity and second order, by (12.11)."""
    return min(1.14 * (1 - 2 * e_tot / h_w) - 0.02 * l0 / h_w, 1 - 2 * e_tot / h_w)


def e_tot(M_0: float, N_Ed: float, e_i: float, h: float) -> float:
    """Return the eccentricity of a plain member by (12.12), but no less than that of 6.1(4)."""
    return max(M_0 / N_Ed + e_i, float(e_0(h)))


def N_Rd_plain(b: float, h_w: float, f_cd: float, Phi: float) -> float:
    """Return the resistance of a plain member, by (12.10)."""
    return b * h_w * f_cd * Phi
