//! Decodes RISC-V, with its compressed instructions.

use super::instruction::{Convention, Flow, Instruction, Operation, Register, field, flag, signed, unsigned};

const ZERO: Register = Register(0);
const RA: Register = Register(1);
const SP: Register = Register(2);

#[derive(Clone, Copy, Debug)]
pub(super) struct Variant {
    pub has_64_bits: bool,
    /// RV32E, which has 16 registers.
    pub is_embedded: bool,
    /// Zcmp, whose `cm.push` and `cm.pop` take the codes of `c.fsdsp`.
    pub has_push: bool,
}

impl Variant {
    pub fn convention(self) -> Convention {
        Convention { stack_pointer: SP, return_address: RA, scratch: 0xF003_FCE2, has_64_bits: self.has_64_bits }
    }

    /// The instruction and its length; `None` if the code ends within it. `word` and `next` start where `half` does,
    /// and four bytes later.
    pub fn decode(self, half: u32, word: Option<u32>, next: Option<u32>, address: u64) -> Option<(Instruction, u64)> {
        let (mut instruction, length) = match half & 3 {
            3 => far_jump(word?, next, address).map_or((full(word?, address), 4), |jump| (jump, 8)),
            _ => (self.compressed(half, address), 2),
        };
        instruction.assignment = instruction.assignment.filter(|assignment| assignment.to != ZERO);
        Some((instruction, length))
    }

    /// Under `-msave-restore`, routines of libgcc build and drop a part of the caller's own frame.
    pub fn millicode(self, symbol: &str) -> Option<Instruction> {
        let (action, count) = symbol.strip_prefix("__riscv_")?.split_once('_')?;
        let bytes = if self.is_embedded { 12 } else { self.room_for(i64::from(count.parse::<u8>().ok()?) + 1) };
        match action {
            "save" => Some(Instruction::advance(SP, -bytes).and_forget(Register(5).bit() | Register(6).bit())),
            "restore" => Some(Instruction { flow: Flow::Return, ..Instruction::advance(SP, bytes) }),
            _ => None,
        }
    }

    fn room_for(self, registers: i64) -> i64 {
        (registers * if self.has_64_bits { 8 } else { 4 } + 15) & !15
    }

    fn compressed(self, half: u32, address: u64) -> Instruction {
        let [rs2, rd] = [2, 7].map(|low| Register::at(half, low, 5));
        let [low_rd, high_rd] = [2, 7].map(|low| Register(8 + field(half, low, 3) as u8));
        let small = signed(half, &[(12, 1), (2, 5)]);
        let far = signed(half, &[(12, 1), (8, 1), (9, 2), (6, 1), (7, 1), (2, 1), (11, 1), (3, 3)]) * 2;
        match (half & 3, half >> 13) {
            _ if half <= 1 => Instruction::go(Flow::Padding),
            (0, 0) => {
                let offset = unsigned(half, &[(7, 4), (11, 2), (5, 1), (6, 1)]) * 4;
                Instruction::compute(low_rd, SP, Operation::Add, offset)
            }
            (0, 2) => Instruction::forget(low_rd.bit()),
            (0, 3) if self.has_64_bits => Instruction::forget(low_rd.bit()),
            (0, 4) if !flag(half, 11) => Instruction::forget(low_rd.bit()),
            (1, 1) if !self.has_64_bits => Instruction::call(address, far),
            (1, 0 | 1) => Instruction::advance(rd, small),
            (1, 2) => Instruction::copy(rd, small),
            (1, 3) if rd == SP => {
                Instruction::advance(SP, signed(half, &[(12, 1), (3, 2), (5, 1), (2, 1), (6, 1)]) * 16)
            }
            (1, 3) => Instruction::copy(rd, small << 12),
            (1, 4) if field(half, 10, 2) == 2 => Instruction::compute(high_rd, high_rd, Operation::And, small),
            (1, 4) => Instruction::forget(high_rd.bit()),
            (1, 5) => Instruction::jump(address, far),
            (1, _) => Instruction::branch(address, signed(half, &[(12, 1), (5, 2), (2, 1), (10, 2), (3, 2)]) * 2),
            (2, 0) => Instruction::compute(rd, rd, Operation::ShiftLeft, small & 0x3F),
            (2, 2) => Instruction::forget(rd.bit()),
            (2, 3) if self.has_64_bits => Instruction::forget(rd.bit()),
            (2, 4) => match (flag(half, 12), rd, rs2) {
                (true, ZERO, ZERO) => Instruction::go(Flow::Breakpoint),
                (true, _, ZERO) => Instruction::go(Flow::CallThrough),
                (false, _, ZERO) => jump_through(rd),
                (true, ..) => Instruction::compute(rd, rd, Operation::Add, rs2),
                (false, ..) => Instruction::copy(rd, rs2),
            },
            (2, 5) if self.has_push => self.push_or_pop(half),
            _ => Instruction::nothing(),
        }
    }

    fn push_or_pop(self, half: u32) -> Instruction {
        // The list that has `s10` has `s11` too.
        let registers = unsigned(half, &[(4, 4)]) - if field(half, 4, 4) == 15 { 2 } else { 3 };
        let bytes = self.room_for(registers) + 16 * unsigned(half, &[(2, 2)]);
        match field(half, 8, 5) {
            0x18 => Instruction::advance(SP, -bytes),
            0x1A => Instruction::advance(SP, bytes).and_forget(!SP.bit()),
            0x1C | 0x1E => Instruction { flow: Flow::Return, ..Instruction::advance(SP, bytes) },
            _ => Instruction::forget(!SP.bit()),
        }
    }
}

fn jump_through(register: Register) -> Instruction {
    Instruction::go(if register == RA { Flow::Return } else { Flow::JumpThrough(Some(register)) })
}

fn jump_or_call(link: Register, from: u64, offset: i64) -> Instruction {
    if link == ZERO { Instruction::jump(from, offset) } else { Instruction::call(from, offset) }
}

/// `auipc` and `jalr` together are `call` or `tail`.
fn far_jump(word: u32, next: Option<u32>, address: u64) -> Option<Instruction> {
    let is_pair = |&next: &u32| word & 0x7F == 0x17 && next & 0x707F == 0x67 && field(next, 15, 5) == field(word, 7, 5);
    let next = next.filter(is_pair)?;
    let offset = (signed(word, &[(12, 20)]) << 12) + signed(next, &[(20, 12)]);
    Some(jump_or_call(Register::at(next, 7, 5), address, offset))
}

fn full(word: u32, address: u64) -> Instruction {
    let [rd, rs1, rs2] = [7, 15, 20].map(|low| Register::at(word, low, 5));
    let constant = signed(word, &[(20, 12)]);
    match (word & 0x7F, field(word, 12, 3), word >> 25) {
        _ if word == 0x13 => Instruction::go(Flow::Padding),
        (0x13 | 0x1B, 0, _) if rs1 == ZERO => Instruction::copy(rd, constant),
        (0x13 | 0x1B, 0, _) => Instruction::compute(rd, rs1, Operation::Add, constant),
        (0x13, 1, 0) => Instruction::compute(rd, rs1, Operation::ShiftLeft, constant),
        (0x13, 7, _) => Instruction::compute(rd, rs1, Operation::And, constant),
        (0x33, 0, 0) => Instruction::compute(rd, rs1, Operation::Add, rs2),
        (0x33, 0, 0x20) => Instruction::compute(rd, rs1, Operation::Subtract, rs2),
        (0x37, ..) => Instruction::copy(rd, signed(word, &[(12, 20)]) << 12),
        (0x23, ..) | (0x27, 1..=4, _) => Instruction::store(rs1, signed(word, &[(25, 7), (7, 5)])),
        (0x63, ..) => Instruction::branch(address, signed(word, &[(31, 1), (7, 1), (25, 6), (8, 4)]) * 2),
        (0x6F, ..) => jump_or_call(rd, address, signed(word, &[(31, 1), (12, 8), (20, 1), (21, 10)]) * 2),
        (0x67, ..) if rd == ZERO => jump_through(rs1),
        (0x67, ..) => Instruction::go(Flow::CallThrough),
        _ if word == 0x0010_0073 => Instruction::go(Flow::Breakpoint),
        // `mret` and its kin, and then `ecall`.
        (0x73, 0, _) if word & 0x01FF_FFFF == 0x0020_0073 => Instruction::go(Flow::Return),
        (0x73, 0, _) => Instruction::forget(Register(10).bit()),
        // Comparisons, conversions and moves from floating point, and the like from vectors.
        (0x53, _, 0x50..=0x53 | 0x60..=0x63 | 0x70..=0x73) | (0x57, 7, _) | (0x57, 2, 0x20 | 0x21) => {
            Instruction::forget(rd.bit())
        }
        (0x07 | 0x0F | 0x27 | 0x43 | 0x47 | 0x4B | 0x4F | 0x53 | 0x57, ..) => Instruction::nothing(),
        _ => Instruction::forget(rd.bit()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The compilers that the other tests use are older than these instructions.
    #[test]
    fn push_and_pop_move_by_their_registers_and_their_extra_room() {
        let decode =
            |has_64_bits, half| Variant { has_64_bits, is_embedded: false, has_push: true }.compressed(half, 0);
        // `cm.push {ra, s0-s2}` with 48 bytes more, and `cm.popret {ra, s0-s11}`.
        assert_eq!([false, true].map(|wide| decode(wide, 0xB87E)), [-64, -80].map(|by| Instruction::advance(SP, by)));
        assert_eq!(decode(true, 0xBEF2), Instruction { flow: Flow::Return, ..Instruction::advance(SP, 112) });
    }
}
