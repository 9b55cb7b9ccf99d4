#pragma once

// Marks a body in an .ipp file. With the headers alone, each public header includes its bodies.
// SINEW_COMPILED leaves them out, and the target sinew::compiled compiles them once.
#ifdef SINEW_COMPILED
#define SINEW_INLINE
#else
#define SINEW_INLINE inline
#endif
