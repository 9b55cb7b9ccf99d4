#pragma once

#include "sinew/recommend/detail/instances.hpp"

namespace sinew::detail {

// Only sinew::compiled includes this file.
template Report analysis(const DefaultField&, const DefaultPolicies&, const ThreadExecutor&,
                         const Monitor&, const Revision&);

}  // namespace sinew::detail
