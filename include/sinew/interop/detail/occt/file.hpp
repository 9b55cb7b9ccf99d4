#pragma once

#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <NCollection_Sequence.hxx>
#include <Precision.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Version.hxx>
#include <StepData_StepModel.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUncertaintyAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <TopoDS_Shape.hxx>
#include <XSControl_WorkSession.hxx>
#if OCC_VERSION_HEX >= 0x070800
#include <StepData_Factors.hxx>
#endif
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <mutex>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/read_file.hpp"

// STEP and IGES files as Open CASCADE's shapes, which are in millimetres.

namespace sinew::detail::occt {

/// While it lives, Open CASCADE's messages go nowhere, and no other thread reads a file: both its
/// messenger and its readers' units are global.
class Quiet {
 public:
  Quiet() : lock_(mutex()) { printers_.Append(Message::DefaultMessenger()->ChangePrinters()); }
  ~Quiet() { Message::DefaultMessenger()->ChangePrinters().Append(printers_); }
  Quiet(const Quiet&) = delete;
  Quiet& operator=(const Quiet&) = delete;

 private:
  static std::mutex& mutex() {
    static std::mutex one;
    return one;
  }

  std::scoped_lock<std::mutex> lock_;
  NCollection_Sequence<opencascade::handle<Message_Printer>> printers_;
};

struct File {
  TopoDS_Shape shape;
  double unit = 1;                            ///< In millimetres.
  double tolerance = Precision::Confusion();  ///< The greatest that it declares, in millimetres.
  std::vector<std::string> warnings{};
  double scale = 1;  ///< The shape's size over the real part's.
};

/// Warns of entities that are malformed.
inline void check_parsing(const XSControl_Reader& reader, IFSelect_ReturnStatus status,
                          File& file) {
  if (status != IFSelect_RetDone) {
    throw InputError("the file is damaged: Open CASCADE cannot parse it");
  }
  const Interface_CheckIterator checks = reader.WS()->ModelCheckList(false);
  for (checks.Start(); checks.More(); checks.Next()) {
    if (checks.Value()->HasFailed()) {
      file.warnings.push_back(std::string("a part of the file is malformed: ") +
                              checks.Value()->CFail(1));
      return;
    }
  }
}

/// In millimetres, which is also the default of StepData_Factors.
inline void compute_factors(
    STEPConstruct_UnitContext& units,
    const opencascade::handle<StepRepr_GlobalUnitAssignedContext>& context) {
#if OCC_VERSION_HEX >= 0x070800
  units.ComputeFactors(context, StepData_Factors());
#else
  units.ComputeFactors(context);
#endif
}

/// Takes the tolerance of a STEP representation into the file's, and returns its unit, or 0.
inline double read_context(const opencascade::handle<StepRepr_RepresentationContext>& context,
                           File& file) {
  using WithTolerance = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
  using Without = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
  STEPConstruct_UnitContext units;
  if (const auto full = opencascade::handle<WithTolerance>::DownCast(context)) {
    compute_factors(units, full->GlobalUnitAssignedContext());
    units.ComputeTolerance(full->GlobalUncertaintyAssignedContext());
  } else if (const auto plain = opencascade::handle<Without>::DownCast(context)) {
    compute_factors(units, plain->GlobalUnitAssignedContext());
  } else {
    return 0;
  }
  if (units.HasUncertainty()) {
    file.tolerance = std::max(file.tolerance, units.Uncertainty());
  }
  return units.LengthDone() ? units.LengthFactor() : 0;
}

/// The path still tells where the files are that this one refers to.
inline File read_step(const std::filesystem::path& path, const std::string& text) {
  File file;
  STEPControl_Reader reader;
  std::istringstream stream(text);
  check_parsing(reader, reader.ReadStream(path_text(path).c_str(), stream), file);
  reader.SetSystemLengthUnit(1);
  reader.TransferRoots();
  file.shape = reader.OneShape();

  std::vector<double> units;
  const opencascade::handle<StepData_StepModel> model = reader.StepModel();
  for (int k = 1; k <= model->NbEntities(); ++k) {
    if (const auto shape =
            opencascade::handle<StepShape_ShapeRepresentation>::DownCast(model->Value(k))) {
      units.push_back(read_context(shape->ContextOfItems(), file));
    }
  }
  std::erase(units, 0.0);
  const auto is_first = [&](double unit) { return std::abs(unit / units.front() - 1) < 1e-6; };
  if (units.empty()) {
    file.warnings.emplace_back("the file names no unit; millimetres are assumed");
  } else if (std::ranges::all_of(units, is_first)) {
    file.unit = units.front();
  } else {
    file.warnings.emplace_back("the parts have different units; all are given in millimetres");
  }
  return file;
}

inline File read_iges(const std::filesystem::path& path) {
  File file;
  IGESControl_Reader reader;
  check_parsing(reader, reader.ReadFile(path_text(path).c_str()), file);
  reader.TransferRoots();
  file.shape = reader.OneShape();
  const IGESData_GlobalSection& header = reader.IGESModel()->GlobalSection();
  file.unit = header.UnitValue();
  if (Range{1e-12, 1e12}.contains(header.Scale()) && header.Scale() != 1) {
    file.scale = header.Scale();
    file.warnings.push_back("the model is drawn at the scale " + to_text(file.scale) +
                            "; lengths are those of the real part");
  }
  file.tolerance = std::max(file.tolerance, header.Resolution() * file.unit);
  return file;
}

/// Whether some line has a letter in column 73, where IGES names its sections.
inline bool has_iges_section(std::string_view text, char letter) {
  constexpr std::size_t column = 72;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    if (end - start > column && text[start + column] == letter) {
      return true;
    }
    start = end + 1;
  }
  return false;
}

/// Tells the format by the file's text, which is given.
inline File read_shape(const std::filesystem::path& path, std::string_view text) {
  const auto require_end = [](bool has_end, const std::string& end) {
    if (!has_end) {
      throw InputError("the file is cut short; expected it to end with " + end);
    }
  };
  const bool is_marked = text.starts_with("\xEF\xBB\xBF") || detect_encoding(text).unit_size > 1;
  const std::string plain = is_marked ? decode_text(text, "the text") : std::string(text);
  if (plain.find("ISO-10303-21") < 4096) {
    require_end(plain.rfind("END-ISO-10303-21") != std::string_view::npos, "END-ISO-10303-21;");
    return read_step(path, plain);
  }
  if (has_iges_section(text, 'G')) {
    require_end(has_iges_section(text, 'T'), "the Terminate section of IGES");
    return read_iges(path);
  }
  throw InputError("this is neither STEP nor IGES; expected ISO-10303-21; or lines of 80 columns");
}

}  // namespace sinew::detail::occt
