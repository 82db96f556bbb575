/* Runs each of TASKS on a painted stack, and writes how many bytes of it each has touched, four bytes for a task. */
#define PAINT 0xA5

void run_on(void (*task)(void), volatile void *top);
void write_and_exit(const void *bytes, unsigned long count);
void DECLARATIONS;

static void (*const tasks[])(void) = {TASKS};
#define COUNT (sizeof tasks / sizeof *tasks)
static volatile unsigned char stack[1 << 17] __attribute__((aligned(16)));
static unsigned char depths[COUNT][4];

/* GCC copies a structure with this on some targets. It takes no stack. */
void *memcpy(void *to, const void *from, __SIZE_TYPE__ count) {
    while (count--) ((volatile char *)to)[count] = ((const char *)from)[count];
    return to;
}

void gauge(void) {
    for (unsigned task = 0; task < COUNT; task++) {
        for (unsigned at = 0; at < sizeof stack; at++) stack[at] = PAINT;
        run_on(tasks[task], stack + sizeof stack);
        unsigned untouched = 0;
        while (untouched < sizeof stack && stack[untouched] == PAINT) untouched++;
        unsigned depth = (sizeof stack - untouched + 3) & ~3u;
        for (unsigned byte = 0; byte < 4; byte++) depths[task][byte] = depth >> 8 * byte;
    }
    write_and_exit(depths, sizeof depths);
}
