def catch(kind, fail):
    try:
        if fail:
            raise ValueError
    except kind:
        pass

print(catch(5, False))
try:
    catch(5, True)
except Exception as e:
    print(type(e).__name__, e)
try:
    catch((KeyError, int), True)
except Exception as e:
    print(type(e).__name__, e)
