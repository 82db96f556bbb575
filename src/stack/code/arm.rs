//! Decodes ARM's 32-bit instruction set, A32, and the forms that Thumb shares with it.

use super::instruction::{Convention, Flow, Instruction, Operand, Operation, Register, Registers};
use super::instruction::{field, flag, signed, unsigned};

pub(super) const SP: Register = Register(13);
pub(super) const LR: Register = Register(14);
pub(super) const PC: Register = Register(15);

pub(super) const CONVENTION: Convention =
    Convention { stack_pointer: SP, return_address: LR, scratch: 0b0101_0000_0000_1111, has_64_bits: false };

const ALWAYS: u32 = 14;

/// The instruction and its length. `next` is the word after it.
pub(super) fn decode(word: u32, next: Option<u32>, address: u64) -> (Instruction, u64) {
    const MOV_LR_PC: u32 = 0x01A0_E00F;
    let condition = word >> 28;
    // Before ARMv5 this pair is the only way to call through a pointer.
    let jumps = |next| matches!(conditional(next, 0).flow, Flow::JumpThrough(_) | Flow::Switch);
    let (instruction, length) = match condition {
        15 => (unconditional(word, address), 4),
        _ if word & 0x0FFF_FFFF == MOV_LR_PC && next.is_some_and(jumps) => (Instruction::go(Flow::CallThrough), 8),
        _ => (conditional(word, address), 4),
    };
    (Instruction { is_conditional: condition < ALWAYS, ..instruction }, length)
}

fn unconditional(word: u32, address: u64) -> Instruction {
    match field(word, 25, 3) {
        5 => Instruction::call(address + 8, signed(word, &[(0, 24), (24, 1)]) * 2),
        4 if flag(word, 20) => Instruction::go(Flow::Return),
        4 => save_return_state(word),
        2 if word & 0x0110_0000 == 0 => vector_transfer(word),
        _ => Instruction::nothing(),
    }
}

fn conditional(word: u32, address: u64) -> Instruction {
    let [rm, rd, rn] = [0, 12, 16].map(|low| Register::at(word, low, 4));
    let is_miscellaneous = word & 0x0190_0000 == 0x0100_0000;
    let half = unsigned(word, &[(16, 4), (0, 12)]);
    match field(word, 25, 3) {
        _ if matches!(word & 0x0FFF_FFFF, 0x01A0_0000 | 0x0320_F000) => Instruction::go(Flow::Padding),
        0 if word & 0xF0 == 0x90 && flag(word, 24) => Instruction::forget(rd.bit()),
        0 if word & 0xF0 == 0x90 => Instruction::forget(rn.bit() | rd.bit()),
        0 if word & 0x90 == 0x90 => halfword_or_pair(word),
        0 if is_miscellaneous => match (field(word, 21, 2), field(word, 4, 4)) {
            (_, 8..) => Instruction::forget(rn.bit() | rd.bit()),
            (1, 1) => jump_through(rm),
            (1, 3) => Instruction::go(Flow::CallThrough),
            (3, 6) => Instruction::go(Flow::Return),
            (_, 7) => Instruction::nothing(),
            _ => Instruction::forget(rd.bit()),
        },
        1 if is_miscellaneous => match field(word, 21, 2) {
            0 => Instruction::copy(rd, half),
            2 => Instruction::compute(rd, rd, Operation::Insert(16), half),
            _ => Instruction::nothing(),
        },
        0 => arithmetic(word, (field(word, 4, 8) == 0).then_some(rm.into())),
        1 => arithmetic(word, Some(i64::from(field(word, 0, 8).rotate_right(2 * field(word, 8, 4)) as i32).into())),
        3 if word & 0x01F0_00F0 == 0x01F0_00F0 => Instruction::go(Flow::Trap),
        3 if flag(word, 4) && matches!(field(word, 20, 5), 0x10..=0x18) => Instruction::forget(rn.bit() | rd.bit()),
        3 if flag(word, 4) => Instruction::forget(rd.bit()),
        3 if rd == PC && rn == PC => Instruction::go(Flow::Switch),
        3 => transfer(word, None, rd.bit()),
        2 if word & 0x0170_0000 == 0x0110_0000 && rn == PC => {
            load_literal(rd, (address + 8).wrapping_add_signed(directed(word, unsigned(word, &[(0, 12)]))))
        }
        2 => transfer(word, Some(unsigned(word, &[(0, 12)])), rd.bit()),
        4 => transfer_many(word),
        5 if flag(word, 24) => Instruction::call(address + 8, signed(word, &[(0, 24)]) * 4),
        5 => Instruction::jump(address + 8, signed(word, &[(0, 24)]) * 4),
        7 if flag(word, 24) => Instruction::forget(Register(0).bit()),
        _ => coprocessor(word),
    }
}

/// `right` is `None` if it is shifted.
fn arithmetic(word: u32, right: Option<Operand>) -> Instruction {
    let [rd, rn] = [12, 16].map(|low| Register::at(word, low, 4));
    match (field(word, 21, 4), right) {
        (8..=11, _) => Instruction::nothing(),
        _ if rd == PC && flag(word, 20) => Instruction::go(Flow::Return),
        (13, Some(Operand::Register(target))) if rd == PC => jump_through(target),
        _ if rd == PC && rn == PC => Instruction::go(Flow::Switch),
        _ if rd == PC => Instruction::go(Flow::JumpThrough(None)),
        (0, Some(right)) => Instruction::compute(rd, rn, Operation::And, right),
        (2, Some(right)) => Instruction::compute(rd, rn, Operation::Subtract, right),
        (3, Some(right)) => Instruction::compute(rd, right, Operation::Subtract, rn),
        (4, Some(right)) => Instruction::compute(rd, rn, Operation::Add, right),
        (13, Some(right)) => Instruction::copy(rd, right),
        (14, Some(Operand::Number(bits))) => Instruction::compute(rd, rn, Operation::And, !bits),
        (15, Some(Operand::Number(bits))) => Instruction::copy(rd, !bits),
        _ => Instruction::forget(rd.bit()),
    }
}

/// A handler on Cortex-M returns through the link register even where it has set that itself.
pub(super) fn jump_through(register: Register) -> Instruction {
    Instruction::go(if register == LR { Flow::Return } else { Flow::JumpThrough(Some(register)) })
}

/// Bit 23 says whether an offset is added.
pub(super) fn directed(word: u32, offset: i64) -> i64 {
    if flag(word, 23) { offset } else { -offset }
}

pub(super) fn load_literal(to: Register, address: u64) -> Instruction {
    if to == PC { Instruction::go(Flow::JumpThrough(None)) } else { Instruction::copy(to, Operand::Literal(address)) }
}

/// A load or a store.
pub(super) struct Transfer {
    pub base: Register,
    /// Of the lowest byte; `None` if it is in a register.
    pub offset: Option<i64>,
    /// What is added to the base, if anything is; `None` within if that is in a register.
    pub step: Option<Option<i64>>,
    /// `None` for a store.
    pub loads: Option<Registers>,
}

impl Transfer {
    pub fn instruction(self) -> Instruction {
        let Self { base, offset, step, loads } = self;
        let moved = match step {
            None => Instruction::nothing(),
            Some(None) => Instruction::forget(base.bit()),
            Some(Some(bytes)) => Instruction::advance(base, bytes),
        };
        let Some(loaded) = loads else {
            return Instruction { stores_at: offset.map(|offset| (base, offset)), ..moved };
        };
        let flow = match loaded & PC.bit() {
            0 => Flow::Next,
            _ if base == SP => Flow::Return,
            _ => Flow::JumpThrough(None),
        };
        Instruction { flow, pops: if base == SP { loaded } else { 0 }, ..moved.and_forget(loaded) }
    }
}

fn transfer(word: u32, offset: Option<i64>, registers: Registers) -> Instruction {
    let (offset, is_indexed) = (offset.map(|offset| directed(word, offset)), flag(word, 24));
    Transfer {
        base: Register::at(word, 16, 4),
        offset: if is_indexed { offset } else { Some(0) },
        step: (!is_indexed || flag(word, 21)).then_some(offset),
        loads: flag(word, 20).then_some(registers),
    }
    .instruction()
}

fn halfword_or_pair(word: u32) -> Instruction {
    let (offset, first) = (flag(word, 22).then(|| unsigned(word, &[(8, 4), (0, 4)])), Register::at(word, 12, 4).bit());
    let loads_pair = word & 0x0010_0060 == 0x40;
    if loads_pair { transfer(word | 1 << 20, offset, first * 3) } else { transfer(word, offset, first) }
}

/// `ldm` and `stm`, which are `pop` and `push` too.
pub(super) fn transfer_many(word: u32) -> Instruction {
    let list = field(word, 0, 16);
    let bytes = directed(word, 4 * i64::from(list.count_ones()));
    let lowest = if flag(word, 23) { 0 } else { bytes + 4 * i64::from(!flag(word, 24)) };
    let (base, loads) = (Register::at(word, 16, 4), flag(word, 20).then_some(list));
    Transfer { base, offset: Some(lowest), step: flag(word, 21).then_some(Some(bytes)), loads }.instruction()
}

/// `srs` puts two words on a stack.
pub(super) fn save_return_state(word: u32) -> Instruction {
    Instruction::advance(SP, if flag(word, 21) { directed(word, 8) } else { 0 })
}

/// `vld1` and its kin.
pub(super) fn vector_transfer(word: u32) -> Instruction {
    let moves_base = Register::at(word, 0, 4) != PC;
    Instruction::forget(if moves_base { Register::at(word, 16, 4).bit() } else { 0 })
}

/// Floating point is among these, with `vpush` and `vpop`.
pub(super) fn coprocessor(word: u32) -> Instruction {
    let [rt, rn] = [12, 16].map(|low| Register::at(word, low, 4));
    let loads = flag(word, 20);
    match field(word, 21, 5) {
        2 if loads => Instruction::forget(rt.bit() | rn.bit()),
        0 | 2 => Instruction::nothing(),
        1..16 => {
            let offset = directed(word, 4 * unsigned(word, &[(0, 8)]));
            let step = flag(word, 21).then_some(Some(offset));
            Transfer { base: rn, offset: Some(offset), step, loads: loads.then_some(0) }.instruction()
        }
        16..24 if loads && flag(word, 4) => Instruction::forget(rt.bit()),
        _ => Instruction::nothing(),
    }
}
