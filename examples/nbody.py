"""Three bodies under gravity. Total energy should barely change as they orbit."""

import math


class Body:
    def __init__(self, name, mass, x, y, vx, vy):
        self.name = name
        self.mass = mass
        self.x, self.y = x, y
        self.vx, self.vy = vx, vy


def step(bodies, dt):
    for a in bodies:
        for b in bodies:
            if a is not b:
                dx, dy = b.x - a.x, b.y - a.y
                squared = dx * dx + dy * dy
                pull = b.mass * dt / (squared * math.sqrt(squared))
                a.vx += dx * pull
                a.vy += dy * pull
    for body in bodies:
        body.x += body.vx * dt
        body.y += body.vy * dt


def energy(bodies):
    total = 0.0
    for i, a in enumerate(bodies):
        total += a.mass * (a.vx**2 + a.vy**2) / 2
        for b in bodies[:i]:
            total -= a.mass * b.mass / math.hypot(b.x - a.x, b.y - a.y)
    return total


bodies = [
    Body("star", 100.0, 0.0, 0.0, 0.0, -0.02),
    Body("inner", 0.1, 1.0, 0.0, 0.0, 10.0),
    Body("outer", 0.2, 4.0, 0.0, 0.0, 5.0),
]

print(f"energy before: {energy(bodies):.4f}")
for _ in range(50_000):
    step(bodies, 0.0002)
print(f"energy after:  {energy(bodies):.4f}")
for body in bodies:
    print(f"{body.name:>5} is at ({body.x:7.4f}, {body.y:7.4f})")
