# keelback-only: grants
try:
    import time
except ImportError:
    print("no time")
try:
    from random import random
except ImportError:
    print("no random")
