//! Decodes Thumb, the instruction set of Cortex-M. A wide instruction is one word, with its first half on top.

use super::arm::{self, LR, PC, SP, Transfer};
use super::instruction::{Flow, Instruction, Operand, Operation, Register, field, flag, signed, unsigned};

/// The instruction and its length; `None` if the code ends within it.
pub(super) fn decode(first: u32, second: Option<u32>, address: u64) -> Option<(Instruction, u64)> {
    let pc = address + 4;
    Some(if first < 0xE800 { (narrow(first, pc), 2) } else { (wide(first << 16 | second?, pc), 4) })
}

fn narrow(half: u32, pc: u64) -> Instruction {
    let [rd, rn, rm, upper] = [0, 3, 6, 8].map(|low| Register::at(half, low, 3));
    let byte = unsigned(half, &[(0, 8)]);
    let loaded = |register: Register| Instruction::forget(if flag(half, 11) { register.bit() } else { 0 });
    match half >> 11 {
        0 => Instruction::compute(rd, rn, Operation::ShiftLeft, unsigned(half, &[(6, 5)])),
        1 | 2 => Instruction::forget(rd.bit()),
        3 => {
            let right: Operand = if flag(half, 10) { i64::from(rm.0).into() } else { rm.into() };
            Instruction::compute(rd, rn, if flag(half, 9) { Operation::Subtract } else { Operation::Add }, right)
        }
        4 => Instruction::copy(upper, byte),
        5 => Instruction::nothing(),
        6 => Instruction::advance(upper, byte),
        7 => Instruction::advance(upper, -byte),
        8 if flag(half, 10) => with_high_registers(half),
        8 => match field(half, 6, 4) {
            0 => Instruction::compute(rd, rd, Operation::And, rn),
            8 | 10 | 11 => Instruction::nothing(),
            9 => Instruction::compute(rd, 0, Operation::Subtract, rn),
            _ => Instruction::forget(rd.bit()),
        },
        9 => arm::load_literal(upper, (pc & !3).wrapping_add_signed(4 * byte)),
        10 | 11 => Instruction::forget(if field(half, 9, 3) < 3 { 0 } else { rd.bit() }),
        12..=17 => loaded(rd),
        18 | 19 => loaded(upper),
        20 => Instruction::forget(upper.bit()),
        21 => Instruction::compute(upper, SP, Operation::Add, 4 * byte),
        22 | 23 => miscellaneous(half, pc),
        24 => Instruction::forget(upper.bit()),
        25 => Instruction::forget(upper.bit() | field(half, 0, 8)),
        26 | 27 => match field(half, 8, 4) {
            14 => Instruction::go(Flow::Trap),
            15 => Instruction::forget(Register(0).bit()),
            _ => Instruction::branch(pc, signed(half, &[(0, 8)]) * 2),
        },
        _ => Instruction::jump(pc, signed(half, &[(0, 11)]) * 2),
    }
}

fn with_high_registers(half: u32) -> Instruction {
    let (rd, rm) = (Register(unsigned(half, &[(7, 1), (0, 3)]) as u8), Register::at(half, 3, 4));
    match field(half, 8, 2) {
        0 if rd == PC => Instruction::go(Flow::Switch),
        0 => Instruction::compute(rd, rd, Operation::Add, rm),
        1 => Instruction::nothing(),
        2 if rd == rm => Instruction::go(Flow::Padding),
        2 if rd != PC => Instruction::copy(rd, rm),
        3 if flag(half, 7) => Instruction::go(Flow::CallThrough),
        _ => arm::jump_through(rm),
    }
}

fn miscellaneous(half: u32, pc: u64) -> Instruction {
    let with = |register: Register| field(half, 0, 8) | if flag(half, 8) { register.bit() } else { 0 };
    match field(half, 8, 4) {
        0 => Instruction::advance(SP, unsigned(half, &[(0, 7)]) * if flag(half, 7) { -4 } else { 4 }),
        1 | 3 | 9 | 11 => Instruction::branch(pc, unsigned(half, &[(9, 1), (3, 5)]) * 2),
        2 | 10 => Instruction::forget(Register::at(half, 0, 3).bit()),
        4 | 5 => arm::transfer_many(0xE92D_0000 | with(LR)),
        12 | 13 => arm::transfer_many(0xE8BD_0000 | with(PC)),
        15 if half & 0xFF == 0 => Instruction::go(Flow::Padding),
        // The lowest bit that is set in the mask of `it` ends its block.
        15 if half & 0xF != 0 => Instruction { guards: 4 - half.trailing_zeros() as u8, ..Instruction::nothing() },
        _ => Instruction::nothing(),
    }
}

fn wide(word: u32, pc: u64) -> Instruction {
    let [rm, rd, rt, rn] = [0, 8, 12, 16].map(|low| Register::at(word, low, 4));
    let twelve = unsigned(word, &[(26, 1), (12, 3), (0, 8)]);
    match field(word, 25, 4) {
        4 if flag(word, 22) => pair_or_exclusive(word),
        4 if flag(word, 23) != flag(word, 24) => arm::transfer_many(word),
        4 if flag(word, 20) => Instruction::go(Flow::Return),
        4 => arm::save_return_state(word),
        5 => arithmetic(word, (word & 0x70F0 == 0).then_some(rm.into())),
        8..=11 if flag(word, 15) => control(word, pc),
        8 | 10 => arithmetic(word, Some(expanded(twelve as u32).into())),
        9 | 11 => match field(word, 20, 5) {
            0 => Instruction::compute(rd, rn, Operation::Add, twelve),
            4 => Instruction::copy(rd, i64::from(rn.0) << 12 | twelve),
            10 => Instruction::compute(rd, rn, Operation::Subtract, twelve),
            12 => Instruction::compute(rd, rd, Operation::Insert(16), i64::from(rn.0) << 12 | twelve),
            _ => Instruction::forget(rd.bit()),
        },
        12 if word & 0x0110_0000 == 0x0100_0000 => arm::vector_transfer(word),
        12 => transfer(word, pc),
        13 if field(word, 23, 2) == 3 => Instruction::forget(rd.bit() | rt.bit()),
        13 => Instruction::forget(rd.bit()),
        _ => arm::coprocessor(word),
    }
}

/// The constant that 12 bits stand for: a byte that is repeated or rotated.
fn expanded(twelve: u32) -> i64 {
    const PATTERNS: [u32; 4] = [1, 0x0001_0001, 0x0100_0100, 0x0101_0101];
    let bits = match PATTERNS.get(twelve as usize >> 8) {
        Some(pattern) => (twelve & 0xFF) * pattern,
        None => (twelve & 0x7F | 0x80).rotate_right(twelve >> 7),
    };
    i64::from(bits as i32)
}

/// `right` is `None` if it is shifted. A comparison names the program counter as its result, and a move as its source.
fn arithmetic(word: u32, right: Option<Operand>) -> Instruction {
    let [rd, rn] = [8, 16].map(|low| Register::at(word, low, 4));
    match (field(word, 21, 4), right) {
        _ if rd == PC => Instruction::nothing(),
        (0, Some(right)) => Instruction::compute(rd, rn, Operation::And, right),
        (1, Some(Operand::Number(bits))) => Instruction::compute(rd, rn, Operation::And, !bits),
        (2, Some(right)) if rn == PC => Instruction::copy(rd, right),
        (3, Some(Operand::Number(bits))) if rn == PC => Instruction::copy(rd, !bits),
        (8, Some(right)) => Instruction::compute(rd, rn, Operation::Add, right),
        (13, Some(right)) => Instruction::compute(rd, rn, Operation::Subtract, right),
        (14, Some(right)) => Instruction::compute(rd, right, Operation::Subtract, rn),
        _ => Instruction::forget(rd.bit()),
    }
}

fn pair_or_exclusive(word: u32) -> Instruction {
    const SECURE_GATEWAY: u32 = 0xE97F_E97F;
    let [rm, second, first, base] = [0, 8, 12, 16].map(|low| Register::at(word, low, 4));
    let (loads, is_pair) = (flag(word, 20), flag(word, 24) || flag(word, 21));
    let offset = arm::directed(word, 4 * unsigned(word, &[(0, 8)]));
    match (is_pair, loads) {
        _ if word == SECURE_GATEWAY => Instruction::nothing(),
        _ if word & 0xFFF0_FFE0 == 0xE8D0_F000 => Instruction::go(Flow::Switch),
        (true, _) => Transfer {
            base,
            offset: Some(if flag(word, 24) { offset } else { 0 }),
            step: flag(word, 21).then_some(Some(offset)),
            loads: loads.then_some(first.bit() | second.bit()),
        }
        .instruction(),
        (false, true) => Instruction::forget(first.bit() | second.bit()),
        (false, false) => Instruction::forget(if flag(word, 23) { rm } else { second }.bit()),
    }
}

fn transfer(word: u32, pc: u64) -> Instruction {
    let [rt, base] = [12, 16].map(|low| Register::at(word, low, 4));
    let is_word = field(word, 21, 2) == 2;
    // To load less than a word into the program counter is a hint for the cache.
    let loads = flag(word, 20).then_some(if rt == PC && !is_word { 0 } else { rt.bit() });
    let short = unsigned(word, &[(0, 8)]) * if flag(word, 9) { 1 } else { -1 };
    let (offset, step) = match base {
        PC if is_word && loads.is_some() => {
            let offset = arm::directed(word, unsigned(word, &[(0, 12)]));
            return arm::load_literal(rt, (pc & !3).wrapping_add_signed(offset));
        }
        _ if base == PC || flag(word, 23) || !flag(word, 11) => (None, None),
        _ => (Some(if flag(word, 10) { short } else { 0 }), flag(word, 8).then_some(Some(short))),
    };
    Transfer { base, offset, step, loads }.instruction()
}

fn control(word: u32, pc: u64) -> Instruction {
    // Bits 13 and 11 are stored inverted unless the offset is negative.
    let straight = if flag(word, 26) { word } else { word ^ 0x2800 };
    let far = signed(straight, &[(26, 1), (13, 1), (11, 1), (16, 10), (0, 11)]) * 2;
    match (flag(word, 14), flag(word, 12)) {
        (false, true) => Instruction::jump(pc, far),
        (true, true) => Instruction::call(pc, far),
        (true, false) if flag(word, 0) => hardware_loop(word, pc),
        (true, false) => Instruction::call(pc & !3, far),
        (false, false) if field(word, 23, 3) != 7 => {
            Instruction::branch(pc, signed(word, &[(26, 1), (11, 1), (13, 1), (16, 6), (0, 11)]) * 2)
        }
        (false, false) => match field(word, 20, 7) {
            // `msr msp`. Handlers and the start-up code run on that stack, while they only prepare the other one.
            0x38 if word & 0xFFFF == 0x8808 => Instruction::forget(SP.bit()),
            0x3A if word == 0xF3AF_8000 => Instruction::go(Flow::Padding),
            0x3D => Instruction::go(Flow::Return),
            0x3E | 0x3F => Instruction::forget(Register::at(word, 8, 4).bit()),
            0x7F if flag(word, 13) => Instruction::go(Flow::Trap),
            _ => Instruction::nothing(),
        },
    }
}

/// `wls`, `dls` and `le` of Armv8.1-M, which count in the link register.
fn hardware_loop(word: u32, pc: u64) -> Instruction {
    let distance = unsigned(word, &[(1, 10), (11, 1)]) * 2;
    let instruction = match Register::at(word, 16, 4) {
        _ if flag(word, 13) => Instruction::nothing(),
        PC => Instruction::branch(pc, -distance),
        _ => Instruction::branch(pc, distance),
    };
    instruction.and_forget(LR.bit())
}
