//! Work that can be done a slice at a time.
//!
//! Generators are `async` only so that they can stop in the middle. No runtime is involved.

use std::any::Any;
use std::cell::Cell;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

use leapgen_core::{Error, ErrorKind};

thread_local! {
    static SLICE_END: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Pauses here if the current slice of time is used up. Await it about every 100 µs of work.
pub async fn breathe() {
    let mut due = SLICE_END.get().is_some_and(|end| Instant::now() >= end);
    poll_fn(|_| if std::mem::take(&mut due) { Poll::Pending } else { Poll::Ready(()) }).await;
}

/// Does all of some work now, on this thread.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}

/// Work that has not been done yet. Dropping it cancels it, and a panic in it becomes an error.
#[must_use = "nothing happens until it is advanced"]
pub struct Pending<T>(Option<Pin<Box<dyn Future<Output = Result<T, Error>> + Send>>>);

impl<T> Pending<T> {
    /// Wraps work that calls [`breathe`] now and then.
    pub fn new(work: impl Future<Output = Result<T, Error>> + Send + 'static) -> Self {
        Self(Some(Box::pin(work)))
    }

    /// Works for about `slice`, and at least up to the next [`breathe`]. The result comes once.
    pub fn advance(&mut self, slice: Duration) -> Option<Result<T, Error>> {
        let work = self.0.as_mut()?;
        let outer = SLICE_END.replace(Instant::now().checked_add(slice));
        let polled =
            catch_panic(|| Ok(work.as_mut().poll(&mut Context::from_waker(Waker::noop()))));
        SLICE_END.set(outer);
        let result = match polled {
            Ok(Poll::Pending) => return None,
            Ok(Poll::Ready(result)) => result,
            Err(error) => Err(error),
        };
        self.0 = None;
        Some(result)
    }

    /// Does all that is left now, on this thread.
    pub fn finish(mut self) -> Result<T, Error> {
        while self.0.is_some() {
            if let Some(result) = self.advance(Duration::MAX) {
                return result;
            }
        }
        Err(spent())
    }
}

/// Awaiting it inside other pending work makes it part of that work's slices.
impl<T> Future for Pending<T> {
    type Output = Result<T, Error>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        match &mut self.0 {
            Some(work) => work.as_mut().poll(context),
            None => Poll::Ready(Err(spent())),
        }
    }
}

fn spent() -> Error {
    Error::invalid("", "the work has already given its result")
}

/// Runs a user's code, and turns a panic in it into an error.
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic: Box<dyn Any + Send>| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Error::new(ErrorKind::Panicked, "", format!("the generator panicked: {text}")))
    })
}
