#pragma once

#include <string>

namespace xiga {

/// Prints each example's name and title.
void list_examples();

/// Copies an example's files into `folder`, which is made if it is missing. It overwrites nothing: if one of them is
/// there already, it throws InputError before it writes any.
void copy_example(const std::string& name, const std::string& folder);

}  // namespace xiga
