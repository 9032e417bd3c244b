# Float arithmetic on attributes: a star and five planets under gravity.
import math

STEPS = 140000


class Body:
    def __init__(self, mass, x, y, z, vx, vy, vz):
        self.mass = mass
        self.x = x
        self.y = y
        self.z = z
        self.vx = vx
        self.vy = vy
        self.vz = vz


def make_system():
    bodies = [Body(1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)]
    radius = 1.0
    for k in range(1, 6):
        speed = 1.0 / math.sqrt(radius)
        bodies.append(Body(0.0001 * k, radius, 0.0, 0.02 * k, 0.0, speed, 0.01))
        radius *= 1.9
    return bodies


def step(bodies, dt):
    count = len(bodies)
    for i in range(count):
        a = bodies[i]
        for j in range(i + 1, count):
            b = bodies[j]
            dx = b.x - a.x
            dy = b.y - a.y
            dz = b.z - a.z
            squared = dx * dx + dy * dy + dz * dz
            pull = dt / (squared * math.sqrt(squared))
            on_a = pull * b.mass
            on_b = pull * a.mass
            a.vx += dx * on_a
            a.vy += dy * on_a
            a.vz += dz * on_a
            b.vx -= dx * on_b
            b.vy -= dy * on_b
            b.vz -= dz * on_b
    for body in bodies:
        body.x += body.vx * dt
        body.y += body.vy * dt
        body.z += body.vz * dt


def main():
    bodies = make_system()
    for _ in range(STEPS):
        step(bodies, 0.002)
    for body in bodies:
        print("%.6f %.6f %.6f" % (body.x, body.y, body.z))


main()
