from functools import partial, update_wrapper

powers = update_wrapper(partial(pow, 2), partial(max, 9))
print(powers(3), powers.func, powers.args, powers.keywords, "func" in vars(powers))
