#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/network/detail/assembly.hpp"
#include "sinew/network/detail/mender.hpp"
#include "sinew/network/detail/workshop.hpp"

namespace sinew::detail {

/// Calls its second argument with the field of its first.
using WithField = std::function<void(const Network&, const std::function<void(const FieldView&)>&)>;

inline Precision precision_of(const SkinOptions& options) {
  constexpr double largest_share = 0.1;  // The proofs gain nothing from more.
  return {options.threshold,
          options.tolerance ? largest_share : std::min(options.tolerance_share, largest_share),
          options.tolerance.value_or(infinity)};
}

/// Takes a network through repair to its mesh. The arguments must outlive it.
class Skinner {
 public:
  /// Without `with_field`, the field is that of the struts under the compact kernel. With it, the
  /// network is one knot, since nothing is known of how far a strut acts.
  Skinner(const Network& network, const SkinOptions& options, const WithField& with_field,
          const ExecutorView& executor)
      : options_(&options),
        with_field_(&with_field),
        executor_(&executor),
        precision_(precision_of(options)),
        draft_(network),
        mender_(draft_, options, executor),
        run_shop_("meshing branches", executor, options.monitor),
        knot_shop_("meshing joints", executor, options.monitor) {}

  Skin run() {
    do {
      mender_.act_on_forecasts();
      ++round_;
    } while (!try_to_finish());
    skin_.surface.work = work_;
    skin_.surface.tolerance = precision_.most;
    skin_.tolerance_share = precision_.share;
    skin_.betti = measure(skin_.surface).betti;
    skin_.network_betti = draft_.betti();
    skin_.network = draft_.result();
    skin_.changed_share = draft_.changed_share();
    return std::move(skin_);
  }

 private:
  static constexpr int most_rounds = 24;

  /// Returns false if it has changed the draft instead.
  bool try_to_finish() {
    const double reach = reach_of(options_->blend);
    const Graph graph(draft_.network());
    const std::vector<Pair> pairs =
        *with_field_ ? all_in_a_row()
                     : near_pairs(draft_.struts(), std::max(reach, cut_room), *executor_);
    const Strands strands(graph, *with_field_ ? std::vector<Pair>() : pairs, reach);
    std::vector<bool> barred(strands.beads().size(), static_cast<bool>(*with_field_));
    for (;;) {
      const Partition partition(strands, pairs, draft_.struts().size(), barred, reach);
      const std::vector<Job> run_jobs = jobs_of(partition.runs(), strands);
      const std::vector<Job> knot_jobs = jobs_of(partition.knots());
      if (!is_affordable(run_jobs, knot_jobs)) {
        return true;
      }
      if (suspects_in_large_knots(partition, knot_jobs)) {
        return false;
      }
      const auto runs = mesh_runs(partition, run_jobs, strands);
      if (bar_unproven(partition, runs, barred)) {
        continue;
      }
      const auto knots = mesh_knots(partition, knot_jobs);
      if (!judge(partition, knots)) {
        return false;
      }
      if (skin_.surface.status != MeshStatus::certified) {
        return true;
      }
      Assembly assembly(partition, runs, knots, precision_);
      if (!bar_ends(partition, assembly.splice(*executor_), barred)) {
        skin_.surface = assembly.surface();
        return true;
      }
    }
  }

  [[nodiscard]] std::vector<Pair> all_in_a_row() const {
    std::vector<Pair> pairs;
    for (std::size_t k = 1; k < draft_.struts().size(); ++k) {
      pairs.push_back({k - 1, k});
    }
    return pairs;
  }

  [[nodiscard]] std::vector<Job> jobs_of(std::span<const Run> runs, const Strands& strands) const {
    std::vector<Job> jobs(runs.size());
    for (std::size_t k = 0; k < runs.size(); ++k) {
      const Run& run = runs[k];
      for (std::size_t bead = run.context.begin; bead < run.context.end; ++bead) {
        jobs[k].depend_on(strands.beads()[bead].strut);
        jobs[k].size += precision_.triangles_of_tube(strands.beads()[bead].strut);
      }
      jobs[k].depend_on(static_cast<double>(run.beads.begin - run.context.begin));
      jobs[k].depend_on(static_cast<double>(run.beads.size()));
      for (const bool free : run.free()) {
        jobs[k].depend_on(free ? 1 : 0);
      }
    }
    return jobs;
  }

  [[nodiscard]] std::vector<Job> jobs_of(std::span<const Knot> knots) const {
    std::vector<Job> jobs(knots.size());
    for (std::size_t k = 0; k < knots.size(); ++k) {
      for (const std::size_t piece : knots[k].struts) {
        jobs[k].depend_on(draft_.struts()[piece]);
        jobs[k].size += precision_.triangles_of_knot(draft_.struts()[piece]);
      }
    }
    return jobs;
  }

  bool is_affordable(std::span<const Job> runs, std::span<const Job> knots) {
    const auto add = [](double sum, const Job& job) { return sum + job.size; };
    skin_.estimated_triangles = std::accumulate(runs.begin(), runs.end(), 0.0, add) +
                                std::accumulate(knots.begin(), knots.end(), 0.0, add);
    if (skin_.estimated_triangles > static_cast<double>(options_->triangle_budget)) {
      skin_.surface.status = MeshStatus::too_many_triangles;
    }
    return skin_.surface.status == MeshStatus::certified;
  }

  /// Repair cannot afford to mesh a large knot just to confirm its contacts.
  bool suspects_in_large_knots(const Partition& partition, std::span<const Job> jobs) {
    constexpr double cells_per_triangle = 25;
    bool any = false;
    for (std::size_t k = 0; k < jobs.size() && options_->repair && round_ < 4; ++k) {
      if (8 * cells_per_triangle * jobs[k].size > static_cast<double>(options_->repair_budget)) {
        any = mender_.suspect_all(partition.knots()[k].struts) || any;
      }
    }
    return any;
  }

  Workshop<RunMesh>::Results mesh_runs(const Partition& partition, std::span<const Job> jobs,
                                       const Strands& strands) {
    const auto make = [&](std::size_t k, const ExecutorView& /*executor*/, const Monitor& monitor) {
      const Run& run = partition.runs()[k];
      const std::size_t origin = run.context.begin;
      const std::span<const Bead> beads =
          std::span(strands.beads()).subspan(origin, run.context.size());
      LinkList pieces;
      for (const Bead& bead : beads) {
        pieces.push_back(bead.piece);
      }
      std::sort(pieces.begin(), pieces.end());
      RunMesh mesh{{draft_.division().joined(draft_.struts(), pieces), options_->blend}, {}};
      mesh.tube = TubeMaker(mesh.field, beads, {run.beads.begin - origin, run.beads.end - origin},
                            precision_)
                      .make(origin, run.free(), monitor);
      count(mesh.tube.surface.work);
      return mesh;
    };
    Workshop<RunMesh>::Results results = run_shop_.run(jobs, make);
    for (std::size_t k = 0; k < jobs.size(); ++k) {
      run_shop_.remember(jobs[k], results[k]);
    }
    return results;
  }

  Workshop<KnotMesh>::Results mesh_knots(const Partition& partition, std::span<const Job> jobs) {
    const auto make = [&](std::size_t k, const ExecutorView& executor, const Monitor& monitor) {
      const std::vector<std::size_t>& pieces = partition.knots()[k].struts;
      const auto will_change = [&](const KnotMesh& knot) {
        return options_->repair && round_ < most_rounds &&
               static_cast<std::size_t>(round_ + 3) * knot.surface.work.cells <
                   options_->repair_budget &&
               !mendable(knot, pieces).empty();
      };
      const MeshOptions options{.cell_budget = 50 * options_->triangle_budget,
                                .triangle_budget = options_->triangle_budget,
                                .monitor = monitor};
      KnotMesh knot;
      const auto use = [&](const FieldView& field) {
        knot = mesh_knot(draft_, pieces, field, precision_, options, executor, will_change);
      };
      if (*with_field_) {
        (*with_field_)(draft_.result(), use);
      } else {
        use(FieldView(
            StrutField(draft_.division().joined(draft_.struts(), pieces), options_->blend)));
      }
      count(knot.surface.work);
      return knot;
    };
    Workshop<KnotMesh>::Results results = knot_shop_.run(jobs, make);
    for (std::size_t k = 0; k < jobs.size(); ++k) {
      if (results[k]->finished) {
        knot_shop_.remember(jobs[k], results[k]);
      }
    }
    return results;
  }

  /// A knot's flaws, in terms of the draft's pieces.
  static std::vector<Flaw> flaws_of(const KnotMesh& knot, const std::vector<std::size_t>& pieces) {
    std::vector<Flaw> flaws = knot.flaws;
    for (Flaw& flaw : flaws) {
      flaw.named = nerve::renamed(flaw.named, pieces);
      flaw.causes = nerve::renamed(flaw.causes, pieces);
    }
    return flaws;
  }

  [[nodiscard]] std::vector<Flaw> mendable(const KnotMesh& knot,
                                           const std::vector<std::size_t>& pieces) const {
    std::vector<Flaw> flaws = flaws_of(knot, pieces);
    std::erase_if(flaws, [&](const Flaw& flaw) { return !mender_.can_mend(flaw); });
    return flaws;
  }

  /// Mends the knots that wait for it. If none does, notes their defects and returns true.
  bool judge(const Partition& partition, std::span<const std::shared_ptr<const KnotMesh>> knots) {
    std::vector<Flaw> waiting;
    skin_.defects.clear();
    for (std::size_t k = 0; k < knots.size(); ++k) {
      const KnotMesh& knot = *knots[k];
      const std::vector<std::size_t>& pieces = partition.knots()[k].struts;
      if (!knot.finished) {
        std::ranges::move(mendable(knot, pieces), std::back_inserter(waiting));
        continue;
      }
      for (const Flaw& flaw : flaws_of(knot, pieces)) {
        skin_.defects.push_back(mender_.defect_of(flaw));
      }
      if (knot.surface.status > MeshStatus::rough) {
        skin_.surface.status = knot.surface.status;
        skin_.surface.trouble = knot.surface.trouble;
      }
    }
    if (waiting.empty() || skin_.surface.status != MeshStatus::certified) {
      return true;
    }
    mender_.act_on(waiting);
    return false;
  }

  /// Hands the beads at which a tube failed to the knots. Returns whether there were any.
  static bool bar_unproven(const Partition& partition,
                           std::span<const std::shared_ptr<const RunMesh>> runs,
                           std::vector<bool>& barred) {
    bool any = false;
    for (std::size_t k = 0; k < runs.size(); ++k) {
      const Run& run = partition.runs()[k];
      for (const std::size_t bead : runs[k]->tube.unproven) {
        barred[std::clamp(run.context.begin + bead, run.beads.begin, run.beads.end - 1)] = any =
            true;
      }
    }
    return any;
  }

  /// The same for the ends of runs that could not be spliced. Each failure takes more than the
  /// last, so that few attempts are needed.
  bool bar_ends(const Partition& partition, std::span<const Pair> ends, std::vector<bool>& barred) {
    for (const auto& [number, side] : ends) {
      const Slice& beads = partition.runs()[number].beads;
      for (std::size_t k = 0; k < std::min(retreat_, beads.size()); ++k) {
        barred[side == 0 ? beads.begin + k : beads.end - 1 - k] = true;
      }
    }
    retreat_ *= 2;
    return !ends.empty();
  }

  void count(const MeshWork& work) {
    const std::scoped_lock lock(mutex_);
    work_ += work;
  }

  const SkinOptions* options_;
  const WithField* with_field_;
  const ExecutorView* executor_;
  Precision precision_;
  Draft draft_;
  Mender mender_;
  Workshop<RunMesh> run_shop_;
  Workshop<KnotMesh> knot_shop_;
  Skin skin_;
  std::mutex mutex_;
  MeshWork work_;
  int round_ = 0;
  std::size_t retreat_ = 1;
};

}  // namespace sinew::detail
