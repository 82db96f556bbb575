//! The reasons why a figure is not exact.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    Recursion,
    DynamicFrame,
    /// The code sets the stack pointer to a value that cannot be worked out.
    StackPointer,
    IndirectCall,
    MissingDefinition,
    /// An Ada call through an interface passes a thunk that the class does not name.
    Thunk,
    /// GCC's figure stands alone, though the code of this processor can be read.
    Unchecked,
    /// Names a graph, not a function.
    CutOff,
    WeakOrStatic,
    Alias,
    SeveralDefinitions,
    Estimate,
    /// The bounds of a recursion were added up, because there are too many ways to combine them.
    PooledRecursion,
}

impl Doubt {
    /// The name in JSON.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Recursion => "recursion",
            Self::DynamicFrame => "dynamic_frame",
            Self::StackPointer => "stack_pointer",
            Self::IndirectCall => "indirect_call",
            Self::MissingDefinition => "missing_definition",
            Self::Thunk => "thunk",
            Self::Unchecked => "unchecked",
            Self::CutOff => "cut_off",
            Self::WeakOrStatic => "weak_or_static",
            Self::Alias => "alias",
            Self::SeveralDefinitions => "several_definitions",
            Self::Estimate => "estimate",
            Self::PooledRecursion => "pooled_recursion",
        }
    }

    /// What goes before the list of functions.
    pub fn description(self) -> &'static str {
        match self {
            Self::Recursion => "recursion, counted once, through",
            Self::DynamicFrame => "dynamic frames without a bound in",
            Self::StackPointer => "moves of the stack pointer that cannot be followed in",
            Self::IndirectCall => "indirect calls, counted as 0, in",
            Self::MissingDefinition => "no definition, counted as 0, of",
            Self::Thunk => "calls through an interface, whose thunks are counted as 0, in",
            Self::Unchecked => "no code to check GCC's figure against, for",
            Self::CutOff => "the missing end of the cut-off graph",
            Self::WeakOrStatic => "no object file to tell weak from static, for",
            Self::Alias => "no object file to resolve an alias, counted as the deepest function of its file, for",
            Self::SeveralDefinitions => "several definitions, of which the deepest is counted, of",
            Self::Estimate => "sizes that GNATstack only assumed, for",
            Self::PooledRecursion => "bounds of recursion that are counted together, for",
        }
    }

    /// What ends the doubt.
    pub fn remedy(self) -> Option<&'static str> {
        match self {
            Self::Recursion
            | Self::DynamicFrame
            | Self::StackPointer
            | Self::IndirectCall
            | Self::MissingDefinition
            | Self::Thunk
            | Self::Estimate => Some("State what you know of these functions with --assume FILE."),
            Self::Unchecked | Self::WeakOrStatic | Self::Alias => Some("Keep each object file beside its .ci file."),
            Self::SeveralDefinitions => Some("Pass the files of one program, built with the same flags."),
            Self::CutOff | Self::PooledRecursion => None,
        }
    }

    /// Whether it only leaves something out, so that the figure is still a lower bound.
    pub fn leaves_out(self) -> bool {
        !matches!(
            self,
            Self::WeakOrStatic | Self::Alias | Self::SeveralDefinitions | Self::Estimate | Self::PooledRecursion
        )
    }
}
