import runtime
@runtime.on('done')
def done(value): print(value, runtime.now())
async def work(ms):
    await runtime.sleep(ms)
    return [ms]
async def main():
    try:
        await runtime.with_timeout(1, work(5))
    except TimeoutError:
        runtime.emit('done', await runtime.gather(work(2), work(1)))
    ticker.cancel()
ticker = runtime.every(2, print, 'tick')
runtime.spawn(main)
