"""Edit this while the game runs: the ball flies on from where it is."""


class Ball:
    def __init__(self):
        self.x = 0.0
        self.direction = 1

    def move(self, seconds, width):
        self.x += self.direction * 30 * seconds
        if not 0 <= self.x < width:
            self.direction = -self.direction
            self.x = min(max(self.x, 0), width - 1)


ball = Ball()


def update(screen, seconds):
    ball.move(seconds, screen.width())
    screen.draw(int(ball.x), "o")
