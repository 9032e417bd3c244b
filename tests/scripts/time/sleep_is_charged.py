# keelback-only: the budget
# flags: --allow time --budget 10000
import time

try:
    time.sleep(3600)
except RuntimeError as error:
    print(error)
