//! Lays one graph out and writes it in each wanted format.

use std::path::Path;

use super::console::Console;
use super::legacy::Legacy;
use super::naming::Target;
use super::omissions::{self, Subgraphs};
use super::output::{Outputs, make_folders};
use super::receipt::{Facts, Receipt};
use super::report::Report;
use super::stats::Stats;
use crate::output::picture::Scene;
use crate::{Diagnostic, DrawOptions, Drawing, Graph, Size, WriteOptions};

/// Half as large again as the index shows it, for dense screens.
const THUMBNAIL: Size = Size::new(360.0, 240.0);

/// An output that is wanted.
pub(super) struct Order {
    pub target: Target,
    /// It is for the index, and nothing is said of it.
    pub is_thumbnail: bool,
    /// Set where an earlier run has written it already.
    pub kept: Option<Receipt>,
}

impl From<Target> for Order {
    fn from(target: Target) -> Self {
        Self { target, is_thumbnail: false, kept: None }
    }
}

/// The outputs of one graph.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    /// The name in messages.
    pub input: &'a Path,
    pub options: &'a DrawOptions,
    pub orders: &'a [Order],
    pub counts_crossings: bool,
}

/// What holds for all pictures of a run.
pub(super) struct Painter<'a> {
    pub console: &'a Console,
    pub scale: Option<f64>,
    pub legacy: &'a Legacy,
}

impl Painter<'_> {
    /// Either all targets are written, or none is and `report` says why. `input` is the name in messages.
    pub fn paint(
        &self,
        input: &Path,
        graph: Graph,
        options: &DrawOptions,
        targets: &[Target],
        stats: Option<Stats>,
        report: &mut Report,
    ) -> Option<Drawing> {
        let orders = Vec::from_iter(targets.iter().cloned().map(Order::from));
        self.carry_out(&Job { input, options, orders: &orders, counts_crossings: false }, graph, stats, report)?.0
    }

    /// Like [`paint`](Self::paint), with a receipt for each order. What is said is the same whether an output is kept
    /// or written; if all are kept, nothing is drawn.
    pub fn carry_out(
        &self,
        job: &Job,
        graph: Graph,
        mut stats: Option<Stats>,
        report: &mut Report,
    ) -> Option<(Option<Drawing>, Vec<Receipt>)> {
        let (Job { input, options, orders, .. }, mut said) = (*job, Vec::new());
        if let Some(receipts) = orders.iter().map(|order| order.kept.clone()).collect::<Option<Vec<_>>>() {
            let of_formats = receipts.iter().map(|receipt| &receipt.warnings);
            for warnings in [&receipts.first()?.facts.warnings].into_iter().chain(of_formats) {
                if !report.failed {
                    warn_once(input, warnings, &mut said, report);
                }
            }
            report.skipped = !report.failed;
            return note_omissions(job, &receipts, report).map(|()| (None, receipts));
        }

        make_folders(input, orders.iter().map(|order| &*order.target.path), report)?;
        let subgraphs = Subgraphs::of(&graph, &options.selection);
        let drawing = report.accept(input, graph.draw_with(options))?;
        let targets =
            Vec::from_iter(orders.iter().filter(|order| !order.is_thumbnail).map(|order| order.target.clone()));
        let of_drawing = [drawing.warnings(), &self.legacy.idle_switches(&drawing, &targets)].concat();
        warn_once(input, &of_drawing, &mut said, report);
        stats.iter_mut().for_each(|stats| stats.end_layout(drawing.phases()));
        let facts = Facts {
            warnings: of_drawing,
            whole: drawing.whole,
            folded: subgraphs.folded_in(&drawing),
            width: drawing.width(),
            height: drawing.height(),
            crossings: job.counts_crossings.then(|| drawing.crossings()),
            images: drawing.icons.names(),
        };

        let mut outputs = Outputs::new(input, self.console.policy.strict);
        let mut receipts = Vec::new();
        for order @ Order { target: Target { format, path }, .. } in orders {
            if report.failed {
                return None;
            }
            let receipt = match &order.kept {
                Some(receipt) => receipt.clone(),
                None => {
                    self.console.set_activity("writing");
                    self.console.make_way_for(path);
                    let options = self.write_options(&drawing, order);
                    let of_format = outputs.stage(path, report, |out| drawing.write(*format, &options, out))?;
                    stats.iter_mut().for_each(|stats| stats.end_step(format.name()));
                    let warnings = if order.is_thumbnail { Vec::new() } else { of_format };
                    let left_out = if order.is_thumbnail { Default::default() } else { drawing.left_out(*format) };
                    Receipt { facts: facts.clone(), warnings, left_out, unsaid: drawing.unsaid(*format) }
                }
            };
            warn_once(input, &receipt.warnings, &mut said, report);
            receipts.push(receipt);
        }
        outputs.commit(report);
        note_omissions(job, &receipts, report)?;
        if let Some(stats) = stats {
            report.messages += &stats.table(input, &drawing);
        }
        Some((Some(drawing), receipts))
    }

    fn write_options(&self, drawing: &Drawing, order: &Order) -> WriteOptions {
        if !order.is_thumbnail {
            return self.legacy.write_options(drawing, order.target.format, self.scale);
        }
        let scene = Scene::new(drawing.laid_out(), &WriteOptions::default());
        let filling = (THUMBNAIL.width / scene.size().width).min(THUMBNAIL.height / scene.size().height);
        WriteOptions { scale: filling.min(1.5) / scene.scale(), ..WriteOptions::default() }
    }
}

/// Formats share warnings, and one is enough.
fn warn_once(input: &Path, warnings: &[Diagnostic], said: &mut Vec<Diagnostic>, report: &mut Report) {
    let new = Vec::from_iter(warnings.iter().filter(|warning| !said.contains(warning)).cloned());
    report.add(input, "", &new);
    said.extend(new);
}

/// `None` if the input has failed, and so has no outputs that could lack anything.
fn note_omissions(job: &Job, receipts: &[Receipt], report: &mut Report) -> Option<()> {
    let facts = &receipts.first().filter(|_| !report.failed)?.facts;
    let of_items = omissions::of_items(facts, Receipt::most_left_out(receipts), &job.options.selection);
    let of_format =
        |(order, receipt): (&Order, &Receipt)| omissions::of_attributes(order.target.format, &receipt.unsaid);
    for note in of_items.into_iter().chain(job.orders.iter().zip(receipts).filter_map(of_format)) {
        report.note(job.input, &note);
    }
    Some(())
}
