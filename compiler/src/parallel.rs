//! Work on several threads, with the results of one.
//!
//! Functions are independent once they are checked, so the later phases take them side by side.
//! Results always come back in the order of the items: the output is the same for any number of
//! threads. Where the system grants no further thread, the caller's own does the work.

use std::collections::BTreeMap;
use std::io;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{channel, sync_channel};
use std::thread::{Builder, Scope, ScopedJoinHandle, scope};

/// Room for the deepest nesting that the parser allows, even in a build without optimization.
const STACK_BYTES: usize = 64 << 20;

/// How many results a thread may have waiting.
const BACKLOG: usize = 8;

/// Waking a thread costs as much as a small item's work, so a pipe hands over several.
const PIPED_AT_ONCE: usize = 6;

/// Runs `work` on a thread whose stack is large enough, whatever the caller's is.
pub(crate) fn with_large_stack<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    let work = Mutex::new(Some(work));
    let run = || take(&work)();
    scope(|scope| spawn(scope, run).map_or_else(|_| run(), join))
}

/// Shows the items of `producer` to `consume`. With several threads, the two run at once.
pub(crate) fn pipe<T: Send>(
    producer: &mut (impl Iterator<Item = T> + Send),
    threads: usize,
    mut consume: impl FnMut(&mut T),
) {
    if threads > 1 {
        let (sender, receiver) = sync_channel::<Vec<T>>(BACKLOG);
        // Used items go back, since memory is freed far faster by the thread that allocated it.
        let (returns, used) = channel::<Vec<T>>();
        let producer = &mut *producer;
        let produce = move || {
            loop {
                let mut batch = used.try_recv().unwrap_or_default();
                batch.clear();
                batch.extend(producer.take(PIPED_AT_ONCE));
                if batch.is_empty() || sender.send(batch).is_err() {
                    break;
                }
            }
        };
        scope(|scope| {
            if spawn(scope, produce).is_ok() {
                for mut batch in receiver {
                    batch.iter_mut().for_each(&mut consume);
                    _ = returns.send(batch);
                }
            }
        });
    }
    producer.for_each(|mut item| consume(&mut item));
}

/// Applies `work` to each item, and hands the results to `consume` in order, as they come.
/// Each thread has a state `S` of its own, for buffers that one item leaves to the next.
pub(crate) fn for_each_in_order<T: Sync, S: Default, R: Send>(
    items: &[T],
    threads: usize,
    work: impl Fn(&mut S, &T) -> R + Sync,
    mut consume: impl FnMut(R) -> io::Result<()>,
) -> io::Result<()> {
    let batches: Vec<_> = items.chunks(batch_len(items.len(), threads)).collect();
    // Whichever thread is free takes the next batch. The caller's takes fewer, as it also consumes.
    let taken = AtomicUsize::new(0);
    let work_on_next = |state: &mut S| {
        let number = taken.fetch_add(1, Ordering::Relaxed);
        let results: Vec<_> = batches.get(number)?.iter().map(|item| work(state, item)).collect();
        Some((number, results))
    };
    scope(|scope| {
        let (sender, receiver) = sync_channel(BACKLOG * threads);
        for sender in std::iter::repeat_n(sender, threads.min(batches.len()).saturating_sub(1)) {
            _ = spawn(scope, move || {
                let mut state = S::default();
                std::iter::from_fn(|| work_on_next(&mut state)).try_for_each(|it| sender.send(it))
            });
        }
        let (mut state, mut early) = (S::default(), BTreeMap::new());
        for number in 0..batches.len() {
            while !early.contains_key(&number) {
                let done = receiver.try_recv().ok().or_else(|| work_on_next(&mut state));
                let done = done.or_else(|| receiver.recv().ok());
                early.extend([done.expect("a thread that takes a batch finishes it")]);
            }
            early.remove(&number).into_iter().flatten().try_for_each(&mut consume)?;
        }
        Ok(())
    })
}

/// Lets `work` change each item, and returns its results in order.
pub(crate) fn for_each_mut<T: Send, R: Send>(
    items: &mut [T],
    threads: usize,
    work: impl Fn(&mut T) -> R + Sync,
) -> Vec<R> {
    let items: Vec<_> = items.iter_mut().map(|item| Mutex::new(Some(item))).collect();
    let mut results = Vec::with_capacity(items.len());
    let collect = |result| {
        results.push(result);
        Ok(())
    };
    for_each_in_order(&items, threads, |(): &mut (), item| work(take(item)), collect)
        .expect("collecting results can't fail");
    results
}

/// Batches long enough that handing one over costs little, and short enough to share out evenly.
fn batch_len(items: usize, threads: usize) -> usize {
    (items / (threads.max(1) * 256)).clamp(1, 256)
}

fn spawn<'scope, R: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> R + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, R>> {
    Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)
}

fn join<R>(thread: ScopedJoinHandle<'_, R>) -> R {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn take<T>(cell: &Mutex<Option<T>>) -> T {
    let taken = cell.lock().ok().and_then(|mut cell| cell.take());
    taken.expect("each piece of work is taken once")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_the_items() {
        for threads in [1, 2, 5] {
            for len in [0, 1, 7, 5000] {
                let mut items: Vec<usize> = (0..len).collect();
                let doubled = for_each_mut(&mut items, threads, |item| *item * 2);
                assert_eq!(doubled, (0..len).map(|item| item * 2).collect::<Vec<_>>());

                let mut piped = Vec::new();
                pipe(&mut (0..len), threads, |item| piped.push(*item));
                assert_eq!(piped, items);
            }
        }
    }

    #[test]
    fn a_failing_consumer_stops_the_work() {
        let fail = |()| Err(io::ErrorKind::BrokenPipe.into());
        let result = for_each_in_order(&[(); 5000], 3, |(): &mut (), ()| (), fail);
        assert_eq!(result.unwrap_err().kind(), io::ErrorKind::BrokenPipe);
    }
}
