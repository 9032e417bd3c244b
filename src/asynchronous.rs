//! Async Rust on top of suspendable runs. It needs nothing from an executor but a waker.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::Poll;

use crate::containment::{Foreign, contain};
use crate::function::Parameters;
use crate::suspend::{Response, response};
use crate::{Arguments, Callee, Error, FromValue, HostFn, IntoValue, Progress, Suspension, Vm, VmBuilder};

pub(crate) type PendingResponse = Foreign<Pin<Box<dyn Future<Output = Response> + Send>>>;

impl VmBuilder {
    /// Gives scripts an async function, which they call with `await name(...)`. [`Vm::eval_async`] and
    /// [`Vm::call_async`] await its future, while the whole VM waits. To other runs it is an
    /// [awaitable function](VmBuilder::awaitable_function).
    ///
    /// ```
    /// use keelback::{Program, Vm};
    ///
    /// # pollster::block_on(async {
    /// let program = Program::compile("async def main(n): return await double(n) + 2", "tool.py")?;
    /// let mut vm = Vm::builder(&program).async_function("double", |n: i64| async move { n * 2 }).build()?;
    /// vm.run()?;
    /// assert_eq!(vm.call_async::<i64>("main", (20,)).await?, 42);
    /// # Ok::<(), keelback::Error>(())
    /// # }).unwrap();
    /// ```
    pub fn async_function<F, Params>(mut self, name: &str, mut function: F) -> Self
    where
        F: HostFn<Params, Output: Future<Output: IntoValue + Send + 'static> + Send + 'static>,
        Params: Parameters,
    {
        self.functions.add_awaitable(name, Params::ARITY, move |call| {
            call.await_host(|call| {
                let future = function.apply(Params::read(call, 0)?);
                call.context.store.future = Some(Foreign::new(Box::pin(async move { response(future.await) })));
                Ok(())
            })
        });
        self
    }
}

/// Cancels the run if its future is dropped.
struct Driver<'a>(&'a mut Vm);

impl Drop for Driver<'_> {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

async fn yield_to_executor() {
    let mut has_yielded = false;
    poll_fn(|task| {
        if std::mem::replace(&mut has_yielded, true) {
            return Poll::Ready(());
        }
        task.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

impl Vm {
    /// Like [`Vm::eval`], and awaits the script's [async functions](VmBuilder::async_function). With a
    /// [slice](Vm::set_slice), it also yields to the executor after each. Dropping the future cancels the run.
    pub async fn eval_async<T: FromValue>(&mut self) -> Result<T, Error> {
        let progress = self.begin()?;
        self.finish(progress).await
    }

    /// Like [`Vm::call`], in the way of [`Vm::eval_async`].
    pub async fn call_async<T: FromValue>(&mut self, callee: impl Callee, args: impl Arguments) -> Result<T, Error> {
        let progress = self.begin_call(callee, args)?;
        self.finish(progress).await
    }

    async fn finish<T: FromValue>(&mut self, mut progress: Progress) -> Result<T, Error> {
        let driver = Driver(self);
        let vm = &mut *driver.0;
        while let Progress::Suspended(suspension) = progress {
            progress = match (suspension, vm.host.store.future.take()) {
                (_, Some(mut future)) => {
                    let polled = poll_fn(|task| match contain(|| future.as_mut().poll(task)) {
                        Ok(poll) => poll.map(Ok),
                        Err(panic) => Poll::Ready(Err(panic)),
                    });
                    match polled.await {
                        Ok(response) => vm.answer(response)?,
                        Err(panic) => vm.answer(|context| Err(context.end_run(panic)))?,
                    }
                }
                (Suspension::HostAwait(call), None) => {
                    vm.answer(|context| Err(context.end_run(crate::suspend::missing_response(call.name()))))?
                }
                _ => {
                    yield_to_executor().await;
                    vm.resume(())?
                }
            };
        }
        vm.result()
    }
}
