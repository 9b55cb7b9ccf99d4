#pragma once

#include <string>
#include <vector>

#include "sinew/skeleton/skeleton.hpp"

// Every kind of primitive, each with places at which its field is awkward to compute.

namespace support::specimens {

using sinew::Vector3;

struct Specimen {
  std::string name;
  sinew::Skeleton skeleton;
  sinew::Path places;
};

inline sinew::Style plain() {
  return {.s = 1.15, .weight = 0.7};
}

template <sinew::Primitive Shape>
sinew::Skeleton lone(const Shape& shape, const sinew::Style& style = plain()) {
  sinew::Skeleton skeleton;
  skeleton.add(shape, style);
  return skeleton;
}

/// About the origin and the x axis, which most specimens touch: on them, just off, and aside.
inline sinew::Path near_origin() {
  return {{0, 0, 0},        {1e-9, -2e-9, 1e-9}, {0.7, 0, 0},   {0.6, -1e-7, 1e-7},
          {0.1, 0.15, 0.1}, {0.4, 0.3, -0.35},   {-0.45, 0, 0}, {0.3, 0.1, 0.8}};
}

inline std::vector<Specimen> points_and_segments() {
  const Vector3 origin = Vector3::Zero();
  const Vector3 end(2.5, 0, 0);
  const sinew::Path places = near_origin();
  const std::vector<double> many = {1, 0, 4, 0, 0, 2, 7, 0, 1, 3, 0, 5};
  return {{"point", lone(sinew::Point{origin}), places},
          {"segment", lone(sinew::Segment{origin, end}), places},
          {"oblique segment", lone(sinew::Segment{{-4, -3, 2}, {8, 6, -4}}), places},
          {"short segment", lone(sinew::Segment{origin, {0.01, 0.005, 0}}), places},
          {"tiny segment", lone(sinew::Segment{origin, 1e-6 * end}), places},
          {"weighted segment", lone(sinew::WeightedSegment{origin, end, {0, 3, 0.5}}), places},
          {"segment of degree 11", lone(sinew::WeightedSegment{origin, end, many}), places},
          {"tapered segment", lone(sinew::Segment{origin, end}, {.radius = {0.6, 0.15}}), places},
          {"steep taper", lone(sinew::Segment{origin, 0.2 * end}, {.radius = {0.1, 0.9}}), places}};
}

inline std::vector<Specimen> arcs_and_circles() {
  const Vector3 origin = Vector3::Zero();
  const sinew::Arc arc{origin, {1.2, 0.6, 0}, {0, 1.2, 0}};
  const Vector3 centre(0.45, 0.6, 0);
  sinew::Path places = near_origin();
  places.insert(places.end(),
                {centre, centre + Vector3(0, 0, 0.3), centre + Vector3(1e-8, 0, 0.2)});
  return {{"arc", lone(arc), places},
          {"shallow arc", lone(sinew::Arc{origin, {1, 0.2, 0.1}, {3, -0.1, 0.2}}), places},
          {"nearly straight arc", lone(sinew::Arc{origin, {1, 1e-7, 0}, {2.5, 0, 0}}), places},
          {"tiny arc", lone(sinew::Arc{origin, {1e-5, 1e-5, 0}, {0, 2e-5, 1e-5}}), places},
          {"circle", lone(sinew::Circle{centre, {0, 0, 2}, 0.75}), places},
          {"oblique circle", lone(sinew::Circle{{2, 2, 1}, {1, -2, 2}, 3}), places},
          {"tiny circle", lone(sinew::Circle{origin, {1, 0, 0}, 1e-5}), places},
          {"tapered arc", lone(arc, {.radius = {0.5, 0.2}}), places}};
}

/// Unit squares in the plane z = 0 that make a ring with a tail: a patch with a hole and a notch.
inline sinew::Skeleton holed_patch() {
  const sinew::Path squares = {{0, 0, 0},   {0, -1, 0}, {0, -2, 0}, {-1, -2, 0}, {-2, -2, 0},
                               {-2, -1, 0}, {-2, 0, 0}, {-1, 0, 0}, {1, 0, 0}};
  sinew::Skeleton patch;
  for (const Vector3& low : squares) {
    const Vector3 high = low + Vector3(1, 1, 0);
    patch.add(sinew::Triangle{low, low + Vector3::UnitX(), high}, plain());
    patch.add(sinew::Triangle{low, low + Vector3::UnitY(), high}, plain());
  }
  return patch;
}

inline std::vector<Specimen> sheets() {
  const Vector3 origin = Vector3::Zero();
  const sinew::Triangle triangle{origin, {2, 0, 0}, {0.5, 1.6, 0}};
  sinew::Path places = near_origin();
  places.insert(places.end(), {{0.8, 0.5, 0}, {-0.5, -0.4, 0}, {1.2, -0.2, 0.1}});
  return {
      {"triangle", lone(triangle), places},
      {"oblique triangle", lone(sinew::Triangle{{-2, -1, 1}, {2, -1, -1}, {0, 2, 0.3}}), places},
      {"sliver", lone(sinew::Triangle{origin, {2, 0, 0}, {1.2, 1e-4, 0}}), places},
      {"tiny triangle", lone(sinew::Triangle{origin, {1e-4, 0, 0}, {0, 1e-4, 1e-4}}), places},
      {"holed patch", holed_patch(), places},
      {"plane", lone(sinew::Plane{{5, 0, 0}, {0, 1, 2}}), places},
      {"tapered triangle", lone(triangle, {.radius = {0.3, 0.7, 0.45}}), places},
      {"triangle with one thin corner", lone(triangle, {.radius = {0.5, 0.5, 0.2}}), places}};
}

inline std::vector<Specimen> solids() {
  const Vector3 origin = Vector3::Zero();
  const sinew::Path places = {
      origin, {0.6, -1e-7, 1e-7}, {0.4, 0.3, 0}, {0.4, 0.3, 0.2}, {-0.3, 0.2, 0.4}};
  return {{"tetrahedron",
           lone(sinew::Tetrahedron{origin, {1.3, 0, 0}, {0.3, 1.1, 0}, {0.4, 0.3, 1}}), places},
          {"tiny tetrahedron",
           lone(sinew::Tetrahedron{origin, {0, 1e-3, 0}, {1e-3, 0, 0}, {0, 0, 1e-3}}), places}};
}

/// The plane x + y + z = 0 within a cube, which is a regular hexagon.
inline Specimen boxed_plane() {
  const sinew::Box cube(-Vector3::Ones(), Vector3::Ones());
  return {"boxed plane",
          lone(sinew::Plane{{3, -3, 0}, {1, 1, 1}, cube}),
          {{0, 0, 0}, {1, -1, 0}, {1, -0.5, -0.5}, {0.4, 0.3, -0.35}, {1.3, -0.6, -0.4}}};
}

inline std::vector<Specimen> all() {
  std::vector<Specimen> result = {boxed_plane()};
  for (const std::vector<Specimen>& group :
       {points_and_segments(), arcs_and_circles(), sheets(), solids()}) {
    result.insert(result.end(), group.begin(), group.end());
  }
  return result;
}

}  // namespace support::specimens
