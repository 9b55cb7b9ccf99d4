#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/io/detail/spelling.hpp"
#include "sinew/io/detail/step/exchange_file.hpp"

// What AP214 needs around a shape: the header, the units and the product.

namespace sinew::detail::step {

struct LengthUnit {
  std::string_view name;
  std::string_view prefix;  ///< Of the metre.
  double factor = 1;        ///< Of that.
};

inline LengthUnit length_unit(const std::string& name) {
  constexpr std::array<LengthUnit, 7> units = {{{"mm", ".MILLI."},
                                                {"cm", ".CENTI."},
                                                {"m", "$"},
                                                {"um", ".MICRO."},
                                                {"nm", ".NANO."},
                                                {"inch", ".MILLI.", 25.4},
                                                {"foot", ".MILLI.", 304.8}}};
  for (const LengthUnit& unit : units) {
    if (unit.name == name || (unit.name == "foot" && name == "ft")) {  // As `read_cad` names it.
      return unit;
    }
  }
  throw InputError("there is no unit " + quote(name) +
                   "; expected mm, cm, m, um, nm, inch or foot");
}

/// The start of today, in UTC.
inline std::string time_stamp() {
  const std::chrono::year_month_day day(
      std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now()));
  const auto two = [](unsigned number) { return std::to_string(100 + number).substr(1); };
  return std::to_string(static_cast<int>(day.year())) + '-' +
         two(static_cast<unsigned>(day.month())) + '-' + two(static_cast<unsigned>(day.day())) +
         "T00:00:00";
}

inline std::vector<Value> header_of(const std::string& name) {
  return {"FILE_DESCRIPTION(('B-spline shape'),'2;1')",
          record("FILE_NAME",
                 {text(name), text(time_stamp()), "('')", "('')", "'Sinew'", "'Sinew'", "''"}),
          "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }'))"};
}

inline Value add_length_unit(ExchangeFile& file, const LengthUnit& unit) {
  Value metric = file.add_complex(
      {"LENGTH_UNIT()", "NAMED_UNIT(*)", record("SI_UNIT", {Value(unit.prefix), ".METRE."})});
  if (unit.factor == 1) {
    return metric;
  }
  const Value size =
      file.add("LENGTH_MEASURE_WITH_UNIT", {record("LENGTH_MEASURE", {real(unit.factor)}), metric});
  const Value length =
      file.add("DIMENSIONAL_EXPONENTS", {"1.", "0.", "0.", "0.", "0.", "0.", "0."});
  return file.add_complex(
      {record("CONVERSION_BASED_UNIT", {unit.name == "inch" ? "'INCH'" : "'FOOT'", size}),
       "LENGTH_UNIT()", record("NAMED_UNIT", {length})});
}

inline Value add_context(ExchangeFile& file, const LengthUnit& unit, double uncertainty) {
  const Value length = add_length_unit(file, unit);
  const Value angle =
      file.add_complex({"NAMED_UNIT(*)", "PLANE_ANGLE_UNIT()", "SI_UNIT($,.RADIAN.)"});
  const Value solid_angle =
      file.add_complex({"NAMED_UNIT(*)", "SI_UNIT($,.STERADIAN.)", "SOLID_ANGLE_UNIT()"});
  const Value accuracy = file.add(
      "UNCERTAINTY_MEASURE_WITH_UNIT",
      {record("LENGTH_MEASURE", {real(uncertainty)}), length, "'distance_accuracy_value'", "''"});
  return file.add_complex(
      {"GEOMETRIC_REPRESENTATION_CONTEXT(3)",
       record("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", {list({accuracy})}),
       record("GLOBAL_UNIT_ASSIGNED_CONTEXT", {list({length, angle, solid_angle})}),
       "REPRESENTATION_CONTEXT('','3D')"});
}

inline Value add_origin(ExchangeFile& file) {
  const Value point = file.add("CARTESIAN_POINT", {"''", "(0.,0.,0.)"});
  const Value z = file.add("DIRECTION", {"''", "(0.,0.,1.)"});
  const Value x = file.add("DIRECTION", {"''", "(1.,0.,0.)"});
  return file.add("AXIS2_PLACEMENT_3D", {"''", point, z, x});
}

/// One part, with the given representations of its shape.
inline void add_product(ExchangeFile& file, const std::string& name,
                        const std::vector<Value>& shapes) {
  const Value application =
      file.add("APPLICATION_CONTEXT", {"'core data for automotive mechanical design processes'"});
  file.add("APPLICATION_PROTOCOL_DEFINITION",
           {"'international standard'", "'automotive_design'", "2009", application});
  const Value discipline = file.add("PRODUCT_CONTEXT", {"''", application, "'mechanical'"});
  const Value product = file.add("PRODUCT", {text(name), text(name), "''", list({discipline})});
  const Value owner = file.add("ORGANIZATION", {"$", "''", "$"});
  const Value role = file.add("ORGANIZATION_ROLE", {"'id owner'"});
  file.add("APPLIED_ORGANIZATION_ASSIGNMENT", {owner, role, list({product})});
  file.add("PRODUCT_RELATED_PRODUCT_CATEGORY", {"'part'", "$", list({product})});
  const Value version = file.add("PRODUCT_DEFINITION_FORMATION", {"''", "''", product});
  const Value stage =
      file.add("PRODUCT_DEFINITION_CONTEXT", {"'part definition'", application, "'design'"});
  const Value definition = file.add("PRODUCT_DEFINITION", {"'design'", "''", version, stage});
  const Value shape = file.add("PRODUCT_DEFINITION_SHAPE", {"''", "''", definition});
  file.add("SHAPE_DEFINITION_REPRESENTATION", {shape, shapes.front()});
  if (shapes.size() > 1) {
    file.add("SHAPE_REPRESENTATION_RELATIONSHIP", {"''", "''", shapes.front(), shapes.back()});
  }
}

}  // namespace sinew::detail::step
