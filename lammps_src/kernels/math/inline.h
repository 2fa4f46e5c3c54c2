// The mark of a function that scalar code and vectorised kernels share.
#pragma once

// Shared helpers must be inlined: an out-of-line copy built for AVX-512 could otherwise be the one
// that the linker keeps for all callers. Another back end may define the mark first, with its own
// qualifiers.
#ifndef PYCLATHRIN_INLINE
#define PYCLATHRIN_INLINE [[gnu::always_inline]] inline
#endif
