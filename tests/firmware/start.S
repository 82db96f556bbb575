/* What gauge.c and tasks.c cannot say in C, for Linux without a C library. */
#define FUNCTION(name) .global name; .type name, %function; name:

    .text
#if defined __arm__
    .syntax unified
#ifdef __thumb__
    .thumb
#endif
FUNCTION(_start)
    bl gauge
FUNCTION(run_on)
    push {r4, lr}
    mov r4, sp
    mov sp, r1
    bl 1f
    mov sp, r4
    pop {r4, pc}
1:  bx r0
FUNCTION(probe)
    movs r0, #0
    push {r0-r3}
    add sp, #16
    bx lr
FUNCTION(write_and_exit)
    movs r2, r1
    movs r1, r0
    movs r0, #1
    movs r7, #4
    svc 0
    movs r0, #0
    movs r7, #1
    svc 0

#elif defined __riscv
FUNCTION(_start)
    .option push
    .option norelax
    la gp, __global_pointer$
    .option pop
    call gauge
FUNCTION(run_on)
    addi sp, sp, -16
    sw ra, 0(sp)
    sw s0, 4(sp)
    mv t0, sp
    addi sp, a1, 0
    mv s0, t0
    jalr a0
    mv sp, s0
    lw ra, 0(sp)
    lw s0, 4(sp)
    addi sp, sp, 16
    ret
FUNCTION(probe)
    sw zero, -16(sp)
    ret
FUNCTION(write_and_exit)
    mv a2, a1
    mv a1, a0
    li a0, 1
    li a7, 64
    ecall
    li a0, 0
    li a7, 93
    ecall

#else
FUNCTION(_start)
    bl gauge
FUNCTION(run_on)
    stp x19, x30, [sp, -16]!
    mov x19, sp
    mov sp, x1
    blr x0
    mov sp, x19
    ldp x19, x30, [sp], 16
    ret
FUNCTION(probe)
    str xzr, [sp, -16]
    ret
FUNCTION(write_and_exit)
    mov x2, x1
    mov x1, x0
    mov x0, 1
    mov x8, 64
    svc 0
    mov x0, 0
    mov x8, 93
    svc 0
#endif
