// `sinew probe`: the field at a point.

#include <iomanip>
#include <iostream>
#include <string_view>

#include "context.hpp"
#include "words.hpp"

namespace cli {
namespace {

void print_row(std::string_view name, const sinew::Vector3& row) {
  std::cout << std::left << std::setw(9) << name << std::right;
  for (const double entry : {row.x(), row.y(), row.z()}) {
    std::cout << std::setw(20) << number(entry, 12);
  }
  std::cout << '\n';
}

}  // namespace

Exit run_probe(const ProbeArguments& arguments) {
  Context context(arguments);
  const sinew::Vector3 point(arguments.at.data());
  const sinew::Jet jet = sinew::probe_input(context.open(), point);
  const sinew::Matrix3& hessian = jet.hessian;
  if (arguments.json) {
    context.print(
        {{"position", json_of(point)},
         {"value", jet.value},
         {"gradient", json_of(jet.gradient)},
         {"hessian", json_list<sinew::Vector3>({hessian.col(0), hessian.col(1), hessian.col(2)})}});
  } else {
    std::cout << "Value    " << std::setw(20) << number(jet.value, 12) << '\n';
    print_row("Gradient", jet.gradient);
    print_row("Hessian", hessian.col(0));
    print_row("", hessian.col(1));
    print_row("", hessian.col(2));
  }
  return Exit::done;
}

}  // namespace cli
