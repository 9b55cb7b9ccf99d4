#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/network/detail/job_cache.hpp"
#include "sinew/network/detail/partition.hpp"
#include "sinew/network/detail/precision.hpp"
#include "sinew/network/detail/tube.hpp"
#include "sinew/network/detail/working_network.hpp"

// What the mesh of each run and junction depends on, and about how large it is.

namespace sinew::detail {

inline void depend_on(const WorkingNetwork& working, std::size_t piece, Job& job) {
  job.depend_on(working.struts()[piece]);
  for (const std::size_t node : working.ends(piece)) {
    job.depend_on(working.division().fills[node]);
  }
}

inline void depend_on(const Port& port, Job& job) {
  for (const SurfacePoint& point : port.ring) {
    for (const double coordinate : point.vertex()) {
      job.depend_on(coordinate);
    }
  }
}

inline std::vector<Job> jobs_of(std::span<const Run> runs, const Branches& branches,
                                const WorkingNetwork& working, const Precision& precision,
                                const ExecutorView& executor) {
  std::vector<Job> jobs(runs.size());
  executor.for_each(runs.size(), [&](std::size_t k) {
    const Run& run = runs[k];
    jobs[k].key.reserve(sizeof(double) * (11 * run.context.size() + 13));
    for (std::size_t element = run.context.begin; element < run.context.end; ++element) {
      const Strut& strut = branches.elements()[element].strut;
      const Strut& last = branches.elements()[std::max(element, run.context.begin + 1) - 1].strut;
      depend_on(working, branches.elements()[element].piece, jobs[k]);
      jobs[k].size +=
          precision.triangles_of_tube(strut) +
          precision.triangles_of_bend(strut, (strut.direction() - last.direction()).norm());
    }
    jobs[k].depend_on(static_cast<double>(run.elements.begin - run.context.begin));
    jobs[k].depend_on(static_cast<double>(run.elements.size()));
    const Strut& first = branches.elements()[run.elements.begin].strut;
    jobs[k].depend_on(first);  // It tells which way the run goes.
    for (const bool free : run.free()) {
      jobs[k].depend_on(free ? 1 : 0);
      jobs[k].size += free ? precision.triangles_of_cap(first.thinnest()) : 0;
    }
  });
  return jobs;
}

inline std::vector<Job> jobs_of(std::span<const Junction> junctions, const WorkingNetwork& working,
                                const Precision& precision) {
  std::vector<Job> jobs(junctions.size());
  for (std::size_t k = 0; k < junctions.size(); ++k) {
    for (const std::size_t piece : junctions[k].struts) {
      depend_on(working, piece, jobs[k]);
      jobs[k].size += precision.triangles_of_junction(working.struts()[piece]);
    }
  }
  return jobs;
}

}  // namespace sinew::detail
