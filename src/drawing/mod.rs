//! The pipeline from a graph to its geometry, and what can be asked of the result.

mod cancel;
mod counts;
mod earlier;
mod nesting;
mod prices;

use std::fmt;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use crate::input::icons::Icons;
use crate::layout::{self, Layout, Phase, TooLarge};
use crate::measure;
use crate::model::settings::Effort;
use crate::model::{Edge, Graph};
use crate::output::format::{Format, WriteOptions};
use crate::output::{self, LaidOut};
use crate::select::{self, Selection};
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::Rect;
pub use cancel::Cancel;
use counts::Census;
pub use counts::Counts;
pub use earlier::EarlierLayout;

type Progress = Arc<dyn Fn(&'static str) + Send + Sync>;

/// What [`Graph::draw_with`] takes besides the graph.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct DrawOptions {
    /// The part of the graph to show.
    pub selection: Selection,
    /// Beats the graph's own `effort`.
    pub effort: Option<Effort>,
    /// `iconfile` is looked up in these folders, and no file outside them is read.
    pub icon_folders: Vec<PathBuf>,
    /// Called with the name of each phase of the layout as it starts, from any thread.
    pub progress: Option<Progress>,
    /// The picture keeps as close to this one as it can.
    pub like: Option<EarlierLayout>,
    /// Stops the layout from another thread.
    pub cancel: Cancel,
}

impl fmt::Debug for DrawOptions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("DrawOptions")
            .field("selection", &self.selection)
            .field("effort", &self.effort)
            .field("icon_folders", &self.icon_folders)
            .finish_non_exhaustive()
    }
}

/// A graph that has been laid out, ready to be written in any [`Format`].
#[derive(Debug)]
pub struct Drawing {
    /// Only what is visible, in the order of the layout's nodes, edges and frames.
    pub(crate) graph: Graph,
    pub(crate) layout: Layout,
    pub(crate) icons: Icons,
    warnings: Vec<Diagnostic>,
    /// The size of the graph before folding and hiding.
    pub(crate) whole: Counts,
    missing: Counts,
}

impl Graph {
    /// Lays the graph out as its attributes ask.
    ///
    /// # Errors
    /// The graph is past a limit of the layout.
    pub fn draw(self) -> Result<Drawing, Diagnostic> {
        self.draw_with(&DrawOptions::default())
    }

    /// Lays out the part of the graph that the options select.
    ///
    /// # Errors
    /// The selection names an unknown title, the graph is past a limit of the layout, or the layout was cancelled.
    pub fn draw_with(mut self, options: &DrawOptions) -> Result<Drawing, Diagnostic> {
        let mut warnings = Vec::new();
        let progress = |phase| options.progress.iter().for_each(|report| report(phase));
        options.effort.into_iter().for_each(|effort| self.spend(effort));

        let earlier = options.like.as_ref().map(|like| like.places_in(&self));
        let census = Census::of(&self);
        let (mut graph, icons) = self.visible_with_icons(options, &mut warnings)?;
        measure::wrap_labels(&mut graph);
        let budget = prices::budget_for(&graph)?;
        let mut problem = measure::problem(&graph, &icons);
        if let Some(places) = earlier {
            let nodes = problem.nodes.iter_mut().zip(&graph.nodes);
            nodes.for_each(|(spec, node)| spec.earlier = places.get(&node.title).copied());
        }
        layout::allot(&mut problem, &budget)?;
        let boxes = problem.frames.iter_mut().filter_map(|frame| frame.boxed.as_deref_mut());
        boxes.chain([&mut problem.options]).for_each(|own| own.cancel = options.cancel.for_layout());
        options.cancel.check()?;
        let layout = layout::lay_out(&problem, &progress).map_err(|TooLarge(limit)| Diagnostic::error(limit))?;
        options.cancel.check()?;
        Ok(Drawing { whole: census.whole, missing: census.missing_from(&graph), graph, layout, icons, warnings })
    }

    /// What drawing the graph as SVG would object to, short of the limits of the layout itself.
    #[cfg(feature = "cli")]
    pub(crate) fn rehearse(self, options: &DrawOptions) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        match self.visible_with_icons(options, &mut found) {
            Ok((graph, _)) => found.extend(graph.link_warnings()),
            Err(cause) => found.push(cause),
        }
        found
    }

    fn visible_with_icons(
        self,
        options: &DrawOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Self, Icons), Diagnostic> {
        let mut graph = select::visible(self, &options.selection, warnings)?;
        nesting::limit(&mut graph, warnings);
        let icons = Icons::load(&graph, &options.icon_folders, output::picture::read_svg, warnings);
        Ok((graph, icons))
    }

    fn spend(&mut self, effort: Effort) {
        let boxes = self.subgraphs.iter_mut().filter_map(|subgraph| subgraph.settings.as_deref_mut());
        boxes.chain([&mut self.settings]).for_each(|settings| settings.effort = effort);
    }
}

impl Drawing {
    /// What went wrong without stopping the work, such as a missing icon.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// How many of the graph's nodes and edges an output in this format lacks, since they are folded, hidden or cut
    /// away. [`Selection::show_all`] keeps all that the graph itself folds and hides.
    pub fn left_out(&self, format: Format) -> Counts {
        let is_drawn = |switch: bool| switch || !format.is_picture();
        Counts {
            nodes: if is_drawn(self.graph.look.nodes) { self.missing.nodes } else { self.whole.nodes },
            edges: if is_drawn(self.graph.look.edges) { self.missing.edges } else { self.whole.edges },
        }
    }

    /// The attributes that the graph uses and a conversion to this format drops, such as `edge.minlen`, beyond those
    /// that [`write`](Self::write) warns of. A picture and the layout JSON have none.
    pub fn unsaid(&self, format: Format) -> Vec<String> {
        output::unsaid(&self.graph, format)
    }

    /// The steps of the layout, with their times.
    pub fn phases(&self) -> &[Phase] {
        &self.layout.phases
    }

    /// In pixels, before any scaling of the whole picture.
    pub fn width(&self) -> f64 {
        self.layout.size.width
    }

    /// In pixels, before any scaling of the whole picture.
    pub fn height(&self) -> f64 {
        self.layout.size.height
    }

    /// How often visible edges cross, counted on their paths at each call.
    pub fn crossings(&self) -> u64 {
        let ends = |edge: &Edge| edge.is_visible().then_some([edge.source, edge.target]);
        layout::count_crossings(&self.layout, self.graph.edges.iter().map(ends))
    }

    /// The length of all visible edges together, in pixels.
    pub fn edge_length(&self) -> f64 {
        let edges = self.graph.edges.iter().zip(&self.layout.edges);
        let visible = edges.filter(|(edge, _)| edge.is_visible());
        visible.flat_map(|(_, route)| route.points.windows(2)).fold(0.0, |sum, ends| sum + ends[0].distance(ends[1]))
    }

    /// Where the node or frame with this title stands.
    pub fn node_bounds(&self, title: &str) -> Option<Rect> {
        self.graph.find(title).map(|end| self.laid_out().bounds(end))
    }

    /// The picture as an SVG document.
    pub fn to_svg(&self) -> String {
        let mut bytes = Vec::new();
        self.write(Format::Svg, &WriteOptions::default(), &mut bytes).expect("writing to memory cannot fail");
        String::from_utf8(bytes).expect("SVG is written from strings")
    }

    /// Writes the drawing in large pieces, so `sink` needs no buffer, and returns the warnings of that format.
    ///
    /// # Errors
    /// Those of `sink`; a scale that is not a positive number; a format whose Cargo feature is off.
    pub fn write(&self, format: Format, options: &WriteOptions, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
        output::write(self.laid_out(), format, options, sink)
    }

    pub(crate) fn laid_out(&self) -> LaidOut<'_> {
        LaidOut { graph: &self.graph, layout: &self.layout, icons: &self.icons }
    }
}
