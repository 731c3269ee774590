//! Work that runs on a worker thread where there is one, and in slices where there is not.

use std::sync::LazyLock;
use std::time::Duration;

use bevy::platform::cell::SyncCell;
use bevy::tasks::futures::check_ready;
use bevy::tasks::futures_lite::future::yield_now;
use bevy::tasks::{AsyncComputeTaskPool, Task, TaskPool, TaskPoolBuilder};
use leapgen_core::Error;
use leapgen_motion::Pending;

use super::{Budget, BudgetMode};

/// How long a worker goes on with work that has been dropped.
const CANCEL_WITHIN: Duration = Duration::from_millis(1);

/// Work in progress. Dropping it cancels it.
pub(crate) enum Work<T> {
    Worker(Task<Result<T, Error>>),
    Sliced(SyncCell<Pending<T>>),
    Done(Option<Result<T, Error>>),
}

impl<T: Send + 'static> Work<T> {
    pub(crate) fn start(
        budget: &Budget,
        work: impl Future<Output = Result<T, Error>> + Send + 'static,
    ) -> Self {
        Self::start_for(budget, false, work)
    }

    /// Work that `runs_a_game` gets a thread of its own. While it waits for a parallel query, its
    /// thread takes on any system of the real game, and one that waits for Bevy's pool would hang it.
    pub(crate) fn start_for(
        budget: &Budget,
        runs_a_game: bool,
        work: impl Future<Output = Result<T, Error>> + Send + 'static,
    ) -> Self {
        static APART: LazyLock<TaskPool> = LazyLock::new(|| {
            TaskPoolBuilder::new().num_threads(1).thread_name("Leapgen rehearsals".into()).build()
        });
        let mut pending = Pending::new(work);
        let threaded = bevy::tasks::cfg::multi_threaded! { if { true } else { false } };
        let wanted = threaded && budget.worker_threads && budget.mode != BudgetMode::Count;
        let pool = AsyncComputeTaskPool::try_get().filter(|pool| wanted && pool.thread_num() > 0);
        match pool.map(|shared| if runs_a_game { &*APART } else { &**shared }) {
            Some(pool) => Self::Worker(pool.spawn(async move {
                loop {
                    match pending.advance(CANCEL_WITHIN) {
                        Some(result) => return result,
                        None => yield_now().await,
                    }
                }
            })),
            None => Self::Sliced(SyncCell::new(pending)),
        }
    }

    /// Whether it goes on only through [`Self::slice`].
    pub(crate) fn needs_slices(&self) -> bool {
        matches!(self, Self::Sliced(_))
    }

    /// Works up to the next pause.
    pub(crate) fn slice(&mut self) {
        if let Self::Sliced(pending) = self
            && let Some(result) = pending.get().advance(Duration::ZERO)
        {
            *self = Self::Done(Some(result));
        }
    }

    /// Takes the result out of `place`, if the work there is done.
    pub(crate) fn take(place: &mut Option<Self>) -> Option<Result<T, Error>> {
        let result = match place.as_mut()? {
            Self::Worker(task) => check_ready(task)?,
            Self::Sliced(_) => return None,
            Self::Done(result) => result.take()?,
        };
        *place = None;
        Some(result)
    }
}
