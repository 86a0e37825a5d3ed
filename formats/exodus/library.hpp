#pragma once

#include <exodusII.h>

namespace xiga {

/// A function of the Exodus library, which is loaded at the first call. It brings forty other libraries, and loading
/// them would double the start of every tool that writes no view. Throws Failure if it is not installed.
void* exodus_function(const char* name);

}  // namespace xiga

#define EXODUS(function) reinterpret_cast<decltype(&(function))>(::xiga::exodus_function(#function))
