#pragma once

/// Compiles a function, with all that it calls inline, once for each width of vectors. The program takes the widest
/// that the processor has when it starts, so one binary is both portable and fast.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define XIGA_VECTOR_KERNEL __attribute__((flatten, target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define XIGA_VECTOR_KERNEL
#endif
