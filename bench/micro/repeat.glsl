// Writes out STEP(0) to STEP(STEPS - 1), for fewer than 2048 steps. A compiler unrolls only short
// loops, and a sampler's index has to be a constant expression.

#define STEP_2(i) STEP((i)) STEP((i + 1))
#define STEP_4(i) STEP_2(i) STEP_2(i + 2)
#define STEP_8(i) STEP_4(i) STEP_4(i + 4)
#define STEP_16(i) STEP_8(i) STEP_8(i + 8)
#define STEP_32(i) STEP_16(i) STEP_16(i + 16)
#define STEP_64(i) STEP_32(i) STEP_32(i + 32)
#define STEP_128(i) STEP_64(i) STEP_64(i + 64)
#define STEP_256(i) STEP_128(i) STEP_128(i + 128)
#define STEP_512(i) STEP_256(i) STEP_256(i + 256)
#define STEP_1024(i) STEP_512(i) STEP_512(i + 512)

#if STEPS & 1024
STEP_1024(STEPS / 2048 * 2048)
#endif
#if STEPS & 512
STEP_512(STEPS / 1024 * 1024)
#endif
#if STEPS & 256
STEP_256(STEPS / 512 * 512)
#endif
#if STEPS & 128
STEP_128(STEPS / 256 * 256)
#endif
#if STEPS & 64
STEP_64(STEPS / 128 * 128)
#endif
#if STEPS & 32
STEP_32(STEPS / 64 * 64)
#endif
#if STEPS & 16
STEP_16(STEPS / 32 * 32)
#endif
#if STEPS & 8
STEP_8(STEPS / 16 * 16)
#endif
#if STEPS & 4
STEP_4(STEPS / 8 * 8)
#endif
#if STEPS & 2
STEP_2(STEPS / 4 * 4)
#endif
#if STEPS & 1
STEP((STEPS - 1))
#endif

#undef STEP
