#pragma once

#include <iomanip>
#include <iostream>
#include <string_view>

#include "input.hpp"
#include "json.hpp"
#include "words.hpp"

namespace cli {

inline void print_row(std::string_view name, const sinew::Vector3& row) {
  std::cout << std::left << std::setw(9) << name << std::right;
  for (const double entry : {row.x(), row.y(), row.z()}) {
    std::cout << std::setw(20) << number(entry, 12);
  }
  std::cout << '\n';
}

inline Exit probe(const Arguments& arguments) {
  const sinew::Vector3 point(arguments.at[0], arguments.at[1], arguments.at[2]);
  if (!point.allFinite() || point.cwiseAbs().maxCoeff() > 1e15) {
    throw sinew::InputError("--at is " + place(point, 0) +
                            "; expected coordinates of at most 1e15");
  }
  const sinew::Model model = whole_model(arguments, load(arguments));
  const sinew::Jet jet = field_of(model).jet(point);
  const sinew::Matrix3& hessian = jet.hessian;
  if (arguments.json) {
    print(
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
