//! What one instruction does to the registers and to the flow of control, in terms that all processors share.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Register(pub u8);

/// A bit for each register.
pub(super) type Registers = u32;

impl Register {
    /// The register whose number is in `count` bits of the word.
    pub fn at(word: u32, low: u32, count: u32) -> Self {
        Self(field(word, low, count) as u8)
    }

    pub const fn bit(self) -> Registers {
        1 << self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Register(Register),
    Number(i64),
    /// The 32 bits at this address in the code's own section.
    Literal(u64),
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

impl From<i64> for Operand {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

/// The operations with which compilers build the size of a frame, and move the stack pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Subtract,
    And,
    ShiftLeft,
    /// The right operand replaces 16 bits of the left one, from this bit on.
    Insert(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Assignment {
    pub to: Register,
    pub left: Operand,
    pub operation: Operation,
    pub right: Operand,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Flow {
    #[default]
    Next,
    /// Goes on too, and only fills a gap.
    Padding,
    Jump(u64),
    Call(u64),
    /// A return, a `switch` or a tail call, by what the register holds. `None` takes the address from memory.
    JumpThrough(Option<Register>),
    CallThrough,
    /// A jump by a table, to somewhere in the function.
    Switch,
    Return,
    Trap,
    /// A debugger may let it go on.
    Breakpoint,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Instruction {
    pub assignment: Option<Assignment>,
    /// The registers that get a value which is not followed.
    pub forgets: Registers,
    /// Those among them that are loaded from the stack, and so may hold the return address.
    pub pops: Registers,
    /// The base and the offset of the lowest byte that it writes, where that may lie below the base.
    pub stores_at: Option<(Register, i64)>,
    pub flow: Flow,
    /// It may be skipped.
    pub is_conditional: bool,
    /// How many of the instructions after it may be skipped.
    pub guards: u8,
}

impl Instruction {
    pub fn nothing() -> Self {
        Self::default()
    }

    pub fn forget(registers: Registers) -> Self {
        Self { forgets: registers, ..Self::default() }
    }

    pub fn compute(to: Register, left: impl Into<Operand>, operation: Operation, right: impl Into<Operand>) -> Self {
        let assignment = Assignment { to, left: left.into(), operation, right: right.into() };
        Self { assignment: Some(assignment), ..Self::default() }
    }

    pub fn copy(to: Register, from: impl Into<Operand>) -> Self {
        Self::compute(to, from, Operation::Add, 0)
    }

    pub fn advance(register: Register, bytes: i64) -> Self {
        Self::compute(register, register, Operation::Add, bytes)
    }

    pub fn go(flow: Flow) -> Self {
        Self { flow, ..Self::default() }
    }

    pub fn jump(from: u64, offset: i64) -> Self {
        Self::go(Flow::Jump(from.wrapping_add_signed(offset)))
    }

    pub fn branch(from: u64, offset: i64) -> Self {
        Self { is_conditional: true, ..Self::jump(from, offset) }
    }

    pub fn call(from: u64, offset: i64) -> Self {
        Self::go(Flow::Call(from.wrapping_add_signed(offset)))
    }

    pub fn store(base: Register, offset: i64) -> Self {
        Self { stores_at: Some((base, offset)), ..Self::default() }
    }

    pub fn and_forget(self, registers: Registers) -> Self {
        Self { forgets: self.forgets | registers, ..self }
    }
}

/// What a processor's calling convention says about its registers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Convention {
    pub stack_pointer: Register,
    pub return_address: Register,
    /// What a call may change.
    pub scratch: Registers,
    pub has_64_bits: bool,
}

pub(super) fn field(word: u32, low: u32, count: u32) -> u32 {
    word >> low & ((1 << count) - 1)
}

pub(super) fn flag(word: u32, bit: u32) -> bool {
    word >> bit & 1 == 1
}

/// The unsigned number in these pieces of the word. Each is its lowest bit and its length; the highest comes first.
pub(super) fn unsigned(word: u32, pieces: &[(u32, u32)]) -> i64 {
    pieces.iter().fold(0, |number, &(low, count)| number << count | i64::from(field(word, low, count)))
}

/// The same in two's complement.
pub(super) fn signed(word: u32, pieces: &[(u32, u32)]) -> i64 {
    let unused = 64 - pieces.iter().map(|&(_, count)| count).sum::<u32>();
    unsigned(word, pieces) << unused >> unused
}
