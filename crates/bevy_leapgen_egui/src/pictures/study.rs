//! What a picture needs worked out: done off the main thread, and kept until its question changes.

use std::sync::LazyLock;
use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::tasks::futures::check_ready;
use bevy::tasks::futures_lite::future::yield_now;
use bevy::tasks::{Task, TaskPool, TaskPoolBuilder};
use bevy_leapgen::data::Error;
use bevy_leapgen::motion::Pending;

/// A picture may make chunks, and their rehearsals can hang Bevy's own pool.
static POOL: LazyLock<TaskPool> = LazyLock::new(|| {
    TaskPoolBuilder::new().num_threads(1).thread_name("Leapgen pictures".into()).build()
});

/// How long one picture goes on before another has its turn.
const SLICE: Duration = Duration::from_millis(1);

/// How long work on an old question may go on, so that a drag shows answers along the way.
const PATIENCE: Duration = Duration::from_millis(400);

pub(super) struct Study<Q, A> {
    asked: Option<Q>,
    work: Option<(Task<Result<A, Error>>, Instant)>,
    answer: Option<Result<A, Error>>,
}

impl<Q, A> Default for Study<Q, A> {
    fn default() -> Self {
        Self { asked: None, work: None, answer: None }
    }
}

impl<Q: Clone + PartialEq, A: Send + 'static> Study<Q, A> {
    /// The latest answer, which is to an earlier question until the work on this one is done.
    pub(super) fn ask<F>(
        &mut self,
        question: Q,
        work: impl FnOnce(Q) -> F,
    ) -> Option<&Result<A, Error>>
    where
        F: Future<Output = Result<A, Error>> + Send + 'static,
    {
        if let Some(answer) = self.work.as_mut().and_then(|(task, _)| check_ready(task)) {
            (self.answer, self.work) = (Some(answer), None);
        }
        let free = self.work.as_ref().is_none_or(|(_, began)| began.elapsed() > PATIENCE);
        if free && self.asked.as_ref() != Some(&question) {
            self.asked = Some(question.clone());
            let mut pending = Pending::new(work(question));
            let task = POOL.spawn(async move {
                loop {
                    if let Some(answer) = pending.advance(SLICE) {
                        break answer;
                    }
                    yield_now().await;
                }
            });
            self.work = Some((task, Instant::now()));
        }
        self.answer.as_ref()
    }
}
