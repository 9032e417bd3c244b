class Tank:
    @property
    def level(self):
        """How full."""
        return self._level
    @level.setter
    def level(self, value):
        self._level = min(value, 10)
    @level.deleter
    def level(self):
        del self._level

tank = Tank()
tank.level = 4
tank.level += 20
print(tank.level, Tank.level.__doc__, Tank.level.fget(tank))
del tank.level
try:
    tank.level
except Exception as e:
    print(type(e).__name__, e)
