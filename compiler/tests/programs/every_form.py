"Every form of statement and expression."
@d(1)
async def f(a, /, b: T = 1, *c, d, e=2, **k) -> R:
    async with a as (x, y), b:
        async for z in c:
            yield await z
    return
class C(B, *m, k=1):
    __n: int = 0x1F
    def m(é):
        nonlocal __class__
        global g
        del é.a, é[1:2], g
        return super().m(*é, **g), lambda q=é: (yield from q)
while a < b <= 1.5e3 and not c:
    try:
        x, *y = z = [i for i in a if (j := i)], {1: 2, **a}, {*b}
        continue
    except (A, B) as e:
        raise E from e
    else:
        break
    finally:
        try: assert x, f"{x!r:>{w}} {y=}\N{BULLET}\x41" r'\d'
        except* G: pass
        finally: x[::2] += -b"a" if x else (k for k in y)
match a, b:
    case [1 | -2, *r] | {"k": r} if r: pass
    case P(x, y=None) as p: pass
