//! Follows the stack pointer through every instruction of a function, by abstract interpretation.
//!
//! Two things cannot be read off an instruction. A call may never return, so the code after it belongs to a jump that
//! leads there, if one does. And the cases of a `switch` and the handlers of exceptions are reached through tables, so
//! code that nothing else leads to starts with the values of an indirect jump or a call whose depth fits it.

use std::collections::{BTreeMap, BTreeSet};

use super::instruction::{Convention, Flow, Instruction};
use super::values::{Value, Values};

/// An instruction that is reached with a deeper stack this often is in a loop that keeps pushing.
const MOST_DEEPENINGS: u8 = 8;
/// How far code is followed, and with how many depths, to see whether one fits.
const LONGEST_TRIAL: usize = 1000;
const MOST_TRIALS: usize = 16;

/// An instruction among those of its function.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub instruction: Instruction,
    /// The line that follows it without a gap.
    pub next: Option<usize>,
    /// The line that it jumps to or calls; `None` if that is outside the function.
    pub target: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Findings {
    /// The most stack that is known to be in use.
    pub frame: u64,
    /// Somewhere the stack pointer is not known.
    pub loses_track: bool,
    pub calls_indirectly: bool,
}

struct Walk<'a> {
    lines: &'a [Line],
    convention: Convention,
    /// What holds before each line.
    values: Vec<Option<Box<Values>>>,
    deepenings: Vec<u8>,
    is_target: Vec<bool>,
    pending: BTreeSet<usize>,
    /// Returns from calls to lines that a jump leads to as well.
    deferred: Vec<(usize, Values)>,
    /// The values at indirect jumps and after calls, by depth.
    at_jumps: BTreeMap<i64, Values>,
    after_calls: BTreeMap<i64, Values>,
    /// There is a jump through a register, which is a tail call unless there are cases for it to reach.
    may_leave: bool,
    findings: Findings,
}

/// The first line is the entry.
pub(super) fn walk(lines: &[Line], convention: Convention) -> Findings {
    let mut walk = Walk {
        lines,
        convention,
        values: vec![None; lines.len()],
        deepenings: vec![0; lines.len()],
        is_target: vec![false; lines.len()],
        pending: BTreeSet::new(),
        deferred: Vec::new(),
        at_jumps: BTreeMap::new(),
        after_calls: BTreeMap::new(),
        may_leave: false,
        findings: Findings::default(),
    };
    lines.iter().filter_map(|line| line.target).for_each(|target| walk.is_target[target] = true);
    let mut has_cases = false;
    for (index, line) in lines.iter().enumerate() {
        if index == 0 {
            walk.run_from(index, &Values::at_entry(convention));
        } else if walk.values[index].is_none() && line.instruction.flow != Flow::Padding {
            let (values, fit) = walk.values_for_unreached(index);
            has_cases |= fit != Fit::RunsOut && !walk.at_jumps.is_empty();
            walk.run_from(index, &values);
        }
    }
    walk.findings.calls_indirectly |= walk.may_leave && !has_cases;
    walk.findings
}

/// How some depth suits a piece of code, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It returns with an empty stack, or meets other code at that code's depth.
    Agrees,
    /// It ends in a way that tells nothing.
    Open,
    /// It runs off the end, as what the compiler leaves after a naked function's body does.
    RunsOut,
    Disagrees,
}

impl Walk<'_> {
    fn run_from(&mut self, start: usize, values: &Values) {
        self.reach(start, values);
        loop {
            while let Some(index) = self.pending.pop_first() {
                self.step(index);
            }
            let Some((index, values)) = self.deferred.pop() else { return };
            if self.values[index].as_ref().is_none_or(|known| known.depth() == values.depth()) {
                self.reach(index, &values);
            }
        }
    }

    fn reach(&mut self, index: usize, values: &Values) {
        let Some(known) = &mut self.values[index] else {
            self.values[index] = Some(Box::new(values.clone()));
            self.pending.insert(index);
            return;
        };
        let depth = known.depth();
        if known.join(values) {
            self.deepenings[index] += u8::from(known.depth() != depth);
            if self.deepenings[index] >= MOST_DEEPENINGS {
                known.forget(self.convention.stack_pointer.bit());
            }
            self.pending.insert(index);
        }
    }

    fn step(&mut self, index: usize) {
        let Line { instruction, next, target } = self.lines[index];
        let Some(mut values) = self.values[index].as_deref().cloned() else { return };
        if let Some(next) = next.filter(|_| instruction.is_conditional) {
            self.reach(next, &values);
        }
        let (stack_pointer, flow) = (self.convention.stack_pointer, flow_of(&instruction, &values));
        let store = instruction.stores_at.filter(|&(base, _)| base == stack_pointer);
        self.touch(store.and_then(|(base, offset)| values.depth_at(base, offset)));
        // A function that aligns the stack pointer ends by loading the old one.
        let restores = flow == Flow::Return && values.get(stack_pointer) == Value::Saved;
        self.findings.loses_track |= values.depth().is_none() && !restores;
        values.execute(&instruction, self.convention);
        self.touch(values.depth());

        if let Some(target) = target {
            self.reach(target, &values);
        }
        match flow {
            Flow::Next | Flow::Padding => match next {
                Some(next) => self.reach(next, &values),
                // An instruction that is written as a number counts as data, and the code goes on after it.
                None => {
                    self.findings.loses_track |= values.depth().is_none();
                    remember(&mut self.after_calls, &values);
                }
            },
            Flow::Call(_) | Flow::CallThrough | Flow::Breakpoint => {
                self.findings.calls_indirectly |= flow == Flow::CallThrough;
                values.forget(self.convention.scratch);
                remember(&mut self.after_calls, &values);
                match next {
                    Some(next) if self.is_target[next] => self.deferred.push((next, values)),
                    Some(next) => self.reach(next, &values),
                    None => {}
                }
            }
            Flow::JumpThrough(_) | Flow::Switch => {
                self.may_leave |= flow != Flow::Switch;
                remember(&mut self.at_jumps, &values);
            }
            Flow::Jump(_) | Flow::Return | Flow::Trap => {}
        }
    }

    fn touch(&mut self, depth: Option<i64>) {
        self.findings.frame = self.findings.frame.max(depth.and_then(|depth| depth.try_into().ok()).unwrap_or(0));
    }

    /// The values that fit best; of those that fit alike, a jump's before a call's, and the deepest.
    fn values_for_unreached(&self, start: usize) -> (Values, Fit) {
        let at_entry = Values::at_entry(self.convention);
        let candidates = self.at_jumps.values().rev().chain(self.after_calls.values().rev()).take(MOST_TRIALS);
        let tried = candidates.chain([&at_entry]).map(|values| (values, self.fit(start, values.clone())));
        let (values, fit) = tried.min_by_key(|&(_, fit)| fit).unwrap_or((&at_entry, Fit::Open));
        (values.clone(), fit)
    }

    fn fit(&self, mut index: usize, mut values: Values) -> Fit {
        let verdict = |agrees| if agrees { Fit::Agrees } else { Fit::Disagrees };
        for _ in 0..LONGEST_TRIAL {
            let Line { instruction, next, target } = self.lines[index];
            let flow = if instruction.is_conditional { Flow::Next } else { flow_of(&instruction, &values) };
            if !instruction.is_conditional {
                values.execute(&instruction, self.convention);
            }
            let is_call = matches!(flow, Flow::Call(_) | Flow::CallThrough);
            index = match (flow, next, target) {
                (Flow::Return, ..) | (Flow::Jump(_), _, None) => return verdict(values.depth() == Some(0)),
                (Flow::Jump(_) | Flow::Call(_), _, Some(target)) => target,
                (Flow::Next | Flow::Padding, None, _) => return Fit::RunsOut,
                (Flow::Next | Flow::Padding | Flow::Call(_) | Flow::CallThrough, Some(next), _) => next,
                _ => return Fit::Open,
            };
            match self.values[index].as_ref().map(|known| known.depth() == values.depth()) {
                Some(false) if is_call => return Fit::Open,
                Some(agrees) => return verdict(agrees),
                None => {}
            }
        }
        Fit::Open
    }
}

fn flow_of(instruction: &Instruction, values: &Values) -> Flow {
    match instruction.flow {
        Flow::JumpThrough(Some(register)) if values.get(register) == Value::Saved => Flow::Return,
        flow => flow,
    }
}

fn remember(by_depth: &mut BTreeMap<i64, Values>, values: &Values) {
    if let Some(depth) = values.depth() {
        by_depth.entry(depth).or_insert_with(|| values.clone()).join(values);
    }
}
