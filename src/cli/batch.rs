//! Runs one job for each input, in parallel, and shows their reports in the order of the inputs.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Instant;

use super::console::{Console, counted};
use super::inputs::Inputs;
use super::repeats::Repeats;
use super::report::Report;
use crate::Diagnostic;

/// The bytes of reports that may wait behind a slow input before the other threads pause.
const BACKLOG: usize = 4 << 20;

/// Runs `job` on each index of `inputs`; false if any failed. `done` is the summary's word for success.
pub(super) fn run(inputs: &Inputs, console: &Console, done: &str, job: impl Fn(usize, &mut Report) + Sync) -> bool {
    run_and_note(inputs, console, done, job, |_, _, _| {})
}

/// Like [`run`]. `note` gets each finished report in any order, with what its job returned unless that broke off.
pub(super) fn run_and_note<T>(
    inputs: &Inputs,
    console: &Console,
    done: &str,
    job: impl Fn(usize, &mut Report) -> T + Sync,
    note: impl Fn(usize, &Report, Option<T>) + Sync,
) -> bool {
    let started = Instant::now();
    let (next, queue, moved) = (AtomicUsize::new(0), Mutex::new(Queue::default()), Condvar::new());
    let work = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= inputs.len() {
                return;
            }
            let mut report = console.report();
            let result = catch_unwind(AssertUnwindSafe(|| job(index, &mut report))).ok();
            if result.is_none() {
                report.add(&inputs.path(index), "", &[Diagnostic::error("a fault in gdlkit stopped this file")]);
            }
            note(index, &report, result);
            report.diagnostics = Vec::new();
            console.advance();
            let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
            let was_full = queue.backlog > BACKLOG;
            queue.hand_in(index, report, console);
            if queue.output_lost {
                next.store(inputs.len(), Ordering::Relaxed);
            }
            if was_full {
                moved.notify_all();
            }
            drop(moved.wait_while(queue, |queue| queue.backlog > BACKLOG));
        }
    };
    if inputs.len() > 1 {
        // Exactly one loop a thread. A thread that runs out of files helps with the layouts of the others.
        rayon::broadcast(|_| work());
    } else {
        work();
    }
    console.end_progress();

    let queue = queue.into_inner().unwrap_or_else(PoisonError::into_inner);
    console.tell(&queue.repeats.summary(console.policy));
    if inputs.len() > 1 && !console.policy.quiet && !queue.output_lost {
        let time = console.is_watched().then(|| format!(" in {:.1} s", started.elapsed().as_secs_f64()));
        console.tell(&format!(
            "{}{}: {}\n",
            counted(inputs.len(), "file"),
            time.unwrap_or_default(),
            queue.tally(done)
        ));
    }
    queue.failed == 0 && !queue.output_lost
}

#[derive(Default)]
struct Queue {
    /// The input whose report is shown next.
    turn: usize,
    early: BTreeMap<usize, Report>,
    backlog: usize,
    repeats: Repeats,
    /// Standard output no longer takes results.
    output_lost: bool,
    failed: usize,
    /// Among the files that were done, and among those that were skipped.
    warned: [usize; 2],
    skipped: usize,
}

impl Queue {
    fn hand_in(&mut self, index: usize, report: Report, console: &Console) {
        let weight = |report: &Report| size_of::<Report>() + report.messages.len() + report.results.len();
        self.backlog += weight(&report);
        self.early.insert(index, report);
        while let Some(report) = self.early.remove(&self.turn) {
            self.turn += 1;
            self.backlog -= weight(&report);
            self.failed += usize::from(report.failed);
            self.warned[usize::from(report.skipped)] += usize::from(report.warned && !report.failed);
            self.skipped += usize::from(report.skipped);
            console.tell(&self.repeats.sift(&report));
            self.output_lost = self.output_lost || !console.print(&report.results);
        }
    }

    fn tally(&self, done: &str) -> String {
        let part = |count: usize, before: &str, after: &str| match count {
            0 => String::new(),
            _ => format!("{before}{count}{after}"),
        };
        format!(
            "{} {done}{}{}{}{}",
            self.turn - self.failed - self.skipped,
            part(self.warned[0], " (", " with warnings)"),
            part(self.skipped, ", ", " skipped"),
            part(self.warned[1], " (", " with warnings)"),
            part(self.failed, ", ", " failed"),
        )
    }
}
