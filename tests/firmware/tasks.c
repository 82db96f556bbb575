/* Tasks whose depth GCC's call graph gets wrong on some target, and some that are hard to read from the code.
 * Padding is never written, so a task ends in probe(), which writes the last of its 16 bytes. */
#include <stdarg.h>

#define APART __attribute__((noipa, used))
/* Keeps a call from being a tail call, which would reuse its caller's frame. */
#define THEN(call) (call, counter++)

void probe(void);
volatile int counter, choice = 2;

APART static int sum(int count, ...) {
    va_list list;
    va_start(list, count);
    int total = 0;
    while (count--) total += va_arg(list, int);
    va_end(list);
    THEN(probe());
    return total;
}
void variadic(void) { THEN(sum(2, 3, 4)); }

struct Six { int numbers[6]; };
APART static int pick(struct Six six, int index) {
    THEN(probe());
    return six.numbers[index];
}
void by_value(void) {
    struct Six six;
    for (int index = 0; index < 6; index++) ((volatile int *)six.numbers)[index] = index;
    THEN(pick(six, 1));
}

/* No instruction holds a constant of this size. */
APART void wide(void) {
    volatile char bytes[1000];
    bytes[0] = 1;
    THEN(probe());
}
void huge(void) {
    volatile char bytes[70001];
    bytes[choice] = 1;
    THEN(wide());
}

APART static float scaled(float factor) {
    THEN(probe());
    return factor;
}
volatile float measure;
void floating(void) {
    float first = measure, second = measure;
    measure = scaled(first);
    THEN(probe());
    measure = first;
    measure = second;
}

/* Only the table leads to the deepest call, and the early way out has no frame. */
void cases(void) {
    if (choice > 9) return;
    switch (choice) {
    case 0: counter = 3; break;
    case 1: counter += 9; break;
    case 2: THEN(wide()); break;
    case 3: counter ^= 5; break;
    case 4: counter -= 2; break;
    case 5: counter <<= 1; break;
    case 6: counter |= 8; break;
    }
}

/* On Thumb-1, the routine that reads the table goes deepest. */
void leaf_cases(void) {
    switch (choice) {
    case 0: counter = 3; break;
    case 1: counter += 9; break;
    case 2: counter ^= 7; break;
    case 3: counter *= 5; break;
    case 4: counter -= 2; break;
    case 5: counter <<= 1; break;
    }
}

APART __attribute__((noreturn)) static void halt(void) {
    for (;;) counter++;
}
void no_return(void) {
    if (choice == 7) halt();
    if (choice == 8) __builtin_trap();
    if (choice == 2) THEN(wide());
}

#if defined __arm__
#define CALL_WIDE "push {r0-r5}\n bl wide\n pop {r0-r5}"
#define CLOBBERED "r0", "r1", "r2", "r3", "r12", "lr"
__attribute__((naked)) void naked(void) { __asm volatile("push {r3-r7, lr}\n bl wide\n pop {r3-r7, pc}"); }
#elif defined __riscv
#define CALL_WIDE "addi sp, sp, -48\n call wide\n addi sp, sp, 48"
#define CLOBBERED "ra", "a0", "a1", "a2", "a3", "a4", "a5", "t0", "t1", "t2"
__attribute__((naked)) void naked(void) {
    __asm volatile("addi sp, sp, -32\n sw ra, 0(sp)\n call wide\n lw ra, 0(sp)\n addi sp, sp, 32\n ret");
}
#else
#define CALL_WIDE "stp x0, x1, [sp, -48]!\n bl wide\n ldp x0, x1, [sp], 48"
#define CLOBBERED "x0", "x1", "x2", "x3", "x30"
/* GCC has no naked functions here. */
void naked(void) { __asm volatile("str x30, [sp, -32]!\n bl wide\n ldr x30, [sp], 32"); }
#endif
void assembly(void) {
    __asm volatile(CALL_WIDE ::: CLOBBERED, "cc", "memory");
    counter++;
}

/* The usual way to fill a table of interrupts. */
void default_handler(void) { THEN(sum(1, 1)); }
void uart_handler(void) __attribute__((weak, alias("default_handler")));
