//! The attributes of edges.

use super::attributes::{BLACK, bands, pattern, pen_color, quoted_color, style_words};
use super::{Dot, text};
use crate::measure::Lettering;
use crate::model::settings::{EdgeKind, EdgeStyle, End};
use crate::model::{Arrow, Edge, EdgeLook, Head, HeadForm, Rgba, Ribbon};
use crate::output::buffer::Buffer;
use crate::output::export::ports::port_name;

/// The length of a head at `arrowsize=1`.
const HEAD_SIZE: f64 = 10.0;
const MOST_HEADS: usize = 4;
/// Graphviz multiplies weights in 32 bits.
const HEAVIEST: u32 = 1000;

impl Dot<'_> {
    /// What edges tend to share.
    pub(super) fn edge_style(&mut self, edge: &Edge) {
        let (look, graph) = (&edge.look, self.drawing.graph);
        let ink = look.text_color.legible_on(graph.look.background);
        self.font(Lettering::new(look.font, 1.0), Rgba { rgb: ink, alpha: look.opacity.text });
        self.style("color", BLACK, |out| line_colors(out.char('"'), look).char('"'));
        let tapered = matches!(look.ribbon.as_deref(), Some(Ribbon::Tapered(_))).then_some("tapered");
        let unseen = (!edge.is_visible() || !graph.look.edges).then_some("invis");
        self.style("style", "\"\"", |out| style_words(out, [pattern(look.line_style), tapered, unseen]));
        let width = pen_width(look);
        self.style("penwidth", "1", |out| {
            out.number(if look.line_style.strands() > 1 { look.line_style.strand_width(width) } else { width })
        });
        let direction = match (shown_arrows(look), look.ribbon.as_deref()) {
            // The direction shapes a tapered line, with or without heads.
            (_, Some(&Ribbon::Tapered([source, _, target]))) => [source == 0.0, target == 0.0],
            (arrows, _) => arrows.map(|arrow| arrow.is_some()),
        };
        let name = ["none", "forward", "back", "both"][2 * usize::from(direction[0]) + usize::from(direction[1])];
        self.style("dir", if graph.is_directed { "forward" } else { "none" }, |out| out.raw(name));
        for ((key, arrow), _) in
            ["arrowtail", "arrowhead"].into_iter().zip(shown_arrows(look)).zip(direction).filter(|end| end.1)
        {
            let heads = arrow.map_or(&[][..], |arrow| &arrow.heads);
            self.style(key, "normal", |out| {
                if heads.is_empty() { out.raw("none") } else { heads.iter().take(MOST_HEADS).fold(out, head_name) }
            });
            let is_unknown = |head: &Head| {
                matches!(head.form, HeadForm::Slash | HeadForm::DoubleSlash)
                    || (head.form == HeadForm::Circle && head.half)
            };
            self.lose(heads.len() > MOST_HEADS || heads.iter().any(is_unknown), "some arrowheads");
        }
    }

    pub(super) fn edge(&mut self, edge: &Edge, is_labelled: bool) {
        let [source, target] = edge.real_ends().map(|end| match end {
            End::Frame(frame) => self.members[frame as usize],
            node => node,
        });
        self.join(source, target).raw(" [");
        for (key, end, other) in [("ltail", edge.source, target), ("lhead", edge.target, source)] {
            let End::Frame(frame) = end else { continue };
            let inwards = self.drawing.bounds(end).contains(self.drawing.bounds(other).center());
            self.lose(inwards, "edges between a frame and its own members");
            if !inwards {
                self.key(key);
                self.cluster_name(frame as usize);
            }
        }
        let label = edge.label.as_deref().filter(|label| !label.is_empty());
        if let Some(label) = label.filter(|_| is_labelled) {
            // Graphviz places no ordinary label on an orthogonal edge.
            let is_orthogonal = self.drawing.graph.settings.edge_style() == EdgeStyle::Orthogonal;
            self.label(if is_orthogonal { "xlabel" } else { "label" }, label);
        }
        self.terminals(edge);
        self.constraints(edge);
        self.edge_style(edge);
        self.heads(&edge.look);
        if edge.class != 1 && edge.tags.as_ref().is_none_or(|tags| tags.class.is_none()) {
            self.key("class").raw("class").integer(edge.class);
        }
        self.tags(edge.tags.as_deref(), label.filter(|_| !is_labelled).map_or("", |label| &label.plain));
        self.end_list();
    }

    fn terminals(&mut self, edge: &Edge) {
        let keys = [["tailport", "tailclip", "taillabel"], ["headport", "headclip", "headlabel"]];
        let terminals = edge.terminals.iter().flat_map(|terminals| terminals.iter());
        for ((terminal, end), [port, clip, label]) in terminals.zip(edge.real_ends()).zip(keys) {
            if let Some(name) = port_name(terminal.port, self.drawing.graph.item(end)) {
                text::id(self.key(port), "", &name);
            }
            if terminal.port.reaches_center {
                self.key(clip).raw("false");
            }
            terminal.label.iter().for_each(|text| self.label(label, text));
        }
    }

    fn constraints(&mut self, edge: &Edge) {
        if edge.priority > 1 {
            self.key("weight").integer(edge.priority.min(HEAVIEST));
        }
        if edge.min_length != 1 {
            self.key("minlen").integer(edge.min_length);
        }
        if edge.kind == EdgeKind::Back || !edge.constrains {
            self.key("constraint").raw("false");
        }
        self.lose(edge.kind == EdgeKind::Back, "the pull of back edges");
        self.lose(matches!(edge.kind, EdgeKind::BentNear(_) | EdgeKind::Near(Some(_))), "the sides of near edges");
        self.lose(edge.anchor.is_some(), "anchors");
        self.lose(edge.order.is_some(), "horizontal_order");
    }

    /// Their size and colour, which DOT has once for both ends.
    fn heads(&mut self, look: &EdgeLook) {
        let [tail, head] = shown_arrows(look);
        let Some(arrow) = head.or(tail) else { return };
        // The heads that GDL lacks have grown with the pen already, as Graphviz will grow them.
        let is_tapered = matches!(look.ribbon.as_deref(), Some(Ribbon::Tapered(_)));
        let has_grown = !is_tapered && arrow.heads.iter().any(|&head| head.classic() != head);
        let size = arrow.size - if has_grown { Arrow::growth(look.thickness) } else { 0.0 };
        if (size - HEAD_SIZE).abs() > 0.01 {
            self.key("arrowsize").number(size / HEAD_SIZE);
        }
        let color = Rgba { rgb: arrow.color, alpha: look.opacity.fill };
        // In a list of colours, each end takes its own.
        let follows_list = look.ribbon.is_some() && look.arrow.color != look.back_arrow.color;
        if !follows_list && color != line_color(look) {
            quoted_color(self.key("fillcolor"), color);
        }
        let differs = tail.is_some_and(|tail| tail.size != arrow.size || (tail.color != arrow.color && !follows_list));
        self.lose(differs, "a size or colour for each end's arrowhead");
    }
}

/// At the source and at the target.
fn shown_arrows(look: &EdgeLook) -> [Option<&Arrow>; 2] {
    [&look.back_arrow, &look.arrow].map(|arrow| (!arrow.heads.is_empty() && arrow.size > 0.0).then_some(arrow))
}

fn line_color(look: &EdgeLook) -> Rgba {
    pen_color(look.color, look.opacity.line, pen_width(look))
}

fn pen_width(look: &EdgeLook) -> f64 {
    if look.thickness > 0.0 { look.thickness } else { 1.0 }
}

fn line_colors<'a>(out: &'a mut Buffer, look: &EdgeLook) -> &'a mut Buffer {
    let color = line_color(look);
    match look.ribbon.as_deref() {
        Some(Ribbon::Sections(sections)) => bands(out, sections),
        Some(Ribbon::Parallel(colors)) => {
            colors[1..].iter().fold(out.color(colors[0]), |out, &next| out.char(':').color(next))
        }
        _ => (1..look.line_style.strands()).fold(out.color(color), |out, _| out.raw(":invis:").color(color)),
    }
}

fn head_name<'a>(out: &'a mut Buffer, head: &Head) -> &'a mut Buffer {
    let (name, may_be_open) = match head.form {
        HeadForm::Solid => ("normal", false),
        HeadForm::Wedge => ("normal", true),
        HeadForm::InvertedWedge => ("inv", true),
        HeadForm::Line | HeadForm::Vee => ("vee", false),
        HeadForm::Crow => ("crow", false),
        HeadForm::Circle | HeadForm::Dot => ("dot", true),
        HeadForm::Box | HeadForm::Block => ("box", true),
        HeadForm::Rhomb | HeadForm::Diamond | HeadForm::Lozenge => ("diamond", true),
        HeadForm::Slash | HeadForm::DoubleSlash | HeadForm::Tee => ("tee", false),
        HeadForm::Arc => ("curve", false),
        HeadForm::InvertedArc => ("icurve", false),
        HeadForm::Stem => ("none", false),
    };
    let half = if head.flipped { "r" } else { "l" };
    out.raw(if may_be_open && !head.filled { "o" } else { "" })
        .raw(if head.half && name != "dot" { half } else { "" })
        .raw(name)
}
