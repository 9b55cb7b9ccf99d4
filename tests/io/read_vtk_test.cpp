#include <doctest/doctest.h>

#include <cstdint>
#include <string>

#include "io/network_checks.hpp"

namespace read_vtk_test {

using namespace sinew;
using namespace network_checks;

constexpr Format vtk{NetworkFormat::vtk};

const std::string heading = "# vtk DataFile Version 3.0\nvessels\nASCII\nDATASET POLYDATA\n";
const std::string points = "POINTS 4 float\n0 0 0 4 0 0\n4 4 0\n0 4 0\n";
const std::string lines = "LINES 2 7\n3 0 1 2\n2 2 3\n";
const std::string radii = "POINT_DATA 4\nSCALARS Radius float\nLOOKUP_TABLE default\n1 2 3 4\n";
const std::string text = heading + points + lines + radii;
const std::string shape = "0:1-1:2 1:2-2:3 2:3-3:4";
const std::string metadata =
    "\nMETADATA\nCOMPONENT_NAMES\nx\n\nz\nINFORMATION 1\n"
    "NAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 5.6\n\n";

TEST_CASE("VTK lines are read in every version") {
  const std::string offsets =
      "LINES 3 5\nOFFSETS vtktypeint64\n0 3 5\nCONNECTIVITY vtktypeint64\n0 1 2 2 3\n";
  const std::string grid = replaced(replaced(text, "POLYDATA", "UNSTRUCTURED_GRID"), lines,
                                    replaced(lines, "LINES", "CELLS") + "CELL_TYPES 2\n4 3\n");
  for (const std::string& bytes : {
           text,
           grid,
           replaced(replaced(text, lines, offsets), "3.0", "5.1"),
           replaced(text, lines, metadata + lines),
           replaced(text, "vessels", ""),
           replaced(text, "vessels", "BINARY tree"),
           replaced(text, "float\n", "double "),
           replaced(text, "Radius float", "MaximumInscribedSphereRadius double 1"),
           replaced(text, "\n", " \r\n"),
           detail::lower_case(text),
           as_utf16(text),
       }) {
    CAPTURE(bytes);
    CHECK(vtk.shape(bytes) == shape);
    CHECK(vtk.warnings(bytes).empty() == (bytes.find("Inscribed") == std::string::npos));
  }
  CHECK(vtk.warnings(replaced(grid, "\n4 3\n", "\n4 24\n")) ==
        Mentions{"cells of these types: '24'"});
}

TEST_CASE("binary VTK is read, past arrays of every kind") {
  const std::string start = replaced(heading, "ASCII", "BINARY") + "POINTS 4 float\n" +
                            packed<float>({0, 0, 0, 4, 0, 0, 4, 4, 0, 0, 4, 0}) + metadata;
  const std::string counted = "LINES 2 7\n" + packed<std::int32_t>({3, 0, 1, 2, 2, 2, 3});
  const std::string offsets = "LINES 3 5\nOFFSETS vtktypeint64\n" +
                              packed<std::int64_t>({0, 3, 5}) + "\nCONNECTIVITY vtktypeint32\n" +
                              packed<std::int32_t>({0, 1, 2, 2, 3});
  const std::string data =
      "\nPOINT_DATA 4\nCOLOR_SCALARS tint 1\n \n\t\r\nFIELD f 3\nflag 1 4 bit\n\n\n"
      "label 1 4 string\n\xC1w\xC0\xC2 \n\xC1z\nradius 1 4 double\n" +
      packed<double>({1, 2, 3, 4}) + "\n";
  CHECK(vtk.shape(start + counted + data) == shape);
  CHECK(vtk.shape(start + offsets + data) == shape);
  CHECK(vtk.warnings(start + counted + data) == "ignored these arrays: 'tint', 'flag', 'label'");
  CHECK(vtk.refusal(start + "LINES 1 3\n" + packed<std::int32_t>({2, 0, -1})) ==
        Mentions{"f: byte " + std::to_string(start.size() + 18) + ": there is no vertex -1"});
}

TEST_CASE("VTK cell data counts vertices before lines, whatever the file's order") {
  const std::string bytes =
      heading + "FIELD FieldData 1\nTimeValue 1 1 double\n0\n" + points +
      "LINES 2 6\n2 0 1\n2 1 2\nVERTICES 1 2\n1 3\n"
      "CELL_DATA 3\nVECTORS flow float\n0 0 0 nan 0 0 0 0 0\n"
      "FIELD FieldData 2\nname 1 3 string\na\n\nc\ndiameter 1 3 float\n2 4 6\n";
  CHECK(vtk.shape(bytes) == "0:2-1:2 1:3-2:3 3(1)");
  CHECK(vtk.warnings(bytes) == "ignored these arrays: 'TimeValue', 'flow', 'name'");
}

TEST_CASE("a VTK vertex on a line adds no ball") {
  CHECK(vtk.shape(heading + points + "VERTICES 1 5\n4 0 1 2 3\n" + lines + radii) == shape);
}

TEST_CASE("VTK polygons and strips become faces") {
  CHECK(face_area(vtk.read(heading + points + "POLYGONS 1 5\n4 0 1 2 3\n").network) == 16);
  CHECK(face_area(vtk.read(heading + points + "TRIANGLE_STRIPS 1 5\n4 0 1 3 2\n").network) == 16);
}

TEST_CASE("a mistake in a VTK file has its line") {
  CHECK(vtk.refusal("<?xml version=\"1.0\"?>\n") == Mentions{"f:1: this is no legacy VTK file"});
  CHECK(vtk.refusal(replaced(text, "POLYDATA", "STRUCTURED_POINTS")) ==
        Mentions{"f:4: the dataset is"});
  CHECK(vtk.refusal(replaced(text, "POINTS 4", "POINTS 4000000000")) ==
        Mentions{"f:5: the count 4000000000"});
  CHECK(vtk.refusal(replaced(text, "2 2 3", "2 2 4")) == Mentions{"f:11: there is no vertex 4"});
  CHECK(vtk.refusal(replaced(text, "LINES 2 7", "LINES 2 6")) ==
        Mentions{"f:11: the cells hold more"});
  CHECK(vtk.refusal(replaced(text, "POINT_DATA 4", "POINT_DATA 3")) ==
        Mentions{"f:12: the count is 3"});
  CHECK(vtk.refusal(replaced(text, "1 2 3 4", "1 2 -3 4")) == Mentions{"f:15: a radius is -3"});
  CHECK(vtk.refusal(replaced(text, "1 2 3 4", "1 2 3")) ==
        Mentions{"f:15: the file ends too soon"});
}

}  // namespace read_vtk_test
