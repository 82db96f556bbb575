//! What there is to know of an output once it is written, so that a later run can say the same without drawing.

use serde_json::{Value, json};

use crate::{Counts, Diagnostic};

#[derive(Clone, Debug)]
pub(super) struct Receipt {
    pub facts: Facts,
    /// Those of the format.
    pub warnings: Vec<Diagnostic>,
    pub left_out: Counts,
    /// The attributes that the format drops.
    pub unsaid: Vec<String>,
}

/// The same for all outputs of one drawing.
#[derive(Clone, Debug)]
pub(super) struct Facts {
    /// Those of the drawing. No warning here has a place.
    pub warnings: Vec<Diagnostic>,
    /// Before folding and hiding.
    pub whole: Counts,
    /// In words, which subgraphs the file has folded.
    pub folded: Option<String>,
    pub width: f64,
    pub height: f64,
    /// Counted only for a run that needs it.
    pub crossings: Option<u64>,
    /// The names of the image files that were looked for.
    pub images: Vec<String>,
}

impl Receipt {
    /// The most that any of these outputs lacks.
    pub fn most_left_out(receipts: &[Self]) -> Counts {
        receipts.iter().fold(Counts::default(), |most, Self { left_out, .. }| Counts {
            nodes: most.nodes.max(left_out.nodes),
            edges: most.edges.max(left_out.edges),
        })
    }

    pub fn to_json(&self) -> Value {
        let (facts, counts) = (&self.facts, |counts: Counts| [counts.nodes, counts.edges]);
        let warnings = |list: &[Diagnostic]| Value::from_iter(list.iter().map(|each| json!([each.message, each.hint])));
        json!({
            "whole": counts(facts.whole),
            "folded": facts.folded,
            "size": [facts.width, facts.height],
            "crossings": facts.crossings,
            "images": facts.images,
            "warnings": [warnings(&facts.warnings), warnings(&self.warnings)],
            "left_out": counts(self.left_out),
            "unsaid": self.unsaid,
        })
    }

    pub fn from_json(json: &Value) -> Option<Self> {
        let string = |value: &Value| value.as_str().map(str::to_owned);
        let strings = |list: &Value| list.as_array()?.iter().map(string).collect::<Option<Vec<_>>>();
        let counts =
            |pair: &Value| Some(Counts { nodes: pair[0].as_u64()? as usize, edges: pair[1].as_u64()? as usize });
        let warning =
            |pair: &Value| Some(Diagnostic { hint: string(&pair[1]), ..Diagnostic::warning(pair[0].as_str()?) });
        let warnings = |list: &Value| list.as_array()?.iter().map(warning).collect::<Option<Vec<_>>>();
        Some(Self {
            facts: Facts {
                warnings: warnings(&json["warnings"][0])?,
                whole: counts(&json["whole"])?,
                folded: string(&json["folded"]),
                width: json["size"][0].as_f64()?,
                height: json["size"][1].as_f64()?,
                crossings: json["crossings"].as_u64(),
                images: strings(&json["images"])?,
            },
            warnings: warnings(&json["warnings"][1])?,
            left_out: counts(&json["left_out"])?,
            unsaid: strings(&json["unsaid"])?,
        })
    }
}
