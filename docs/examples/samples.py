"""Writes the manual's sample inputs into the working folder."""
import numpy as np

# A Karman-Trefftz airfoil of unit chord, listed from the tail over the nose and back.
centre, power = -0.07 + 0.06j, 1.93
circle = centre + (1 - centre) * np.exp(2j * np.pi * np.arange(1, 100) / 100)
ratio = ((circle - 1) / (circle + 1)) ** power
z = np.r_[power, power * (1 + ratio) / (1 - ratio), power]
z = (z - z.real.min()) / np.ptp(z.real)
np.savetxt("wing.dat", np.c_[z.real, z.imag], fmt="%9.6f", header="Sample wing", comments="")

# A x = b, where A blurs the two bumps x, and b has 1 % of white noise.
n, width = 48, 0.05
t = (np.arange(n) + 0.5) / n
A = np.exp(-((t[:, None] - t) / width) ** 2 / 2) / (n * width * np.sqrt(2 * np.pi))
x = np.exp(-((t - 0.3) / 0.12) ** 2) + 0.6 * np.exp(-((t - 0.7) / 0.08) ** 2)
noise = np.random.default_rng(1).standard_normal(n)
b = A @ x + 0.01 * np.linalg.norm(A @ x) * noise / np.linalg.norm(noise)
for name, array in [("A", A), ("b", b), ("x", x)]:
    np.save(name, array)

# A smooth stress and a sawtooth, at points 0.01 apart on a circle.
angle = np.arange(314) * 2 * np.pi / 314
c, s, sawtooth = np.cos(angle), np.sin(angle), 0.3 * (-1) ** np.arange(314)
np.savetxt("stresses.csv", np.c_[c / 2, s / 2, 1 + c + sawtooth, s * c - sawtooth], fmt="%.6f",
           delimiter=",", header="x,y,fx,fy", comments="")
