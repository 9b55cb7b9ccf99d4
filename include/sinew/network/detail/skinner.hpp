#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sinew/network/detail/assembly.hpp"
#include "sinew/network/detail/comparison.hpp"
#include "sinew/network/detail/exclusions.hpp"
#include "sinew/network/detail/finishing.hpp"
#include "sinew/network/detail/jobs.hpp"
#include "sinew/network/detail/network_field.hpp"
#include "sinew/network/detail/network_repair.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Takes a network through repair to its mesh. The arguments must outlive it.
class Skinner {
 public:
  /// Unless the field is local, the network is one junction.
  Skinner(const Network& network, const SkinOptions& options, const NetworkField& field,
          const ExecutorView& executor)
      : options_(&options),
        field_(&field),
        executor_(&executor),
        precision_(precision_of(options)),
        working_(network, options.calibrate),
        repair_(working_, options, executor),
        run_cache_("meshing branches", executor, options.monitor),
        junction_cache_("meshing junctions", executor, options.monitor) {}

  /// Returns nothing if one of the ends could not be cut, which they then know.
  std::optional<Skin> run(FreeEnds& ends) {
    working_.calibrate(*field_, *executor_);
    const Network before = options_->repair ? working_.result() : Network();
    do {
      repair_.act_on_predictions();
      working_.calibrate(*field_, *executor_);
      ++round_;
    } while (!try_to_finish());
    note_network();
    if (!has_failed()) {
      skin_.surface = Assembly(std::move(parts_)).run(*executor_);
      if (!Finishing(skin_, ends, *options_, *executor_).run(*field_, is_estimated_)) {
        return std::nullopt;
      }
    }
    skin_.surface.work = work_;
    skin_.surface.tolerance = precision_.allowed.most;
    skin_.tolerance_share = precision_.allowed.share;
    if (options_->repair && !skin_.surface.triangles.empty()) {
      skin_.harm = harm_of(working_, before, *field_, precision_.threshold, skin_, *executor_);
    }
    return std::move(skin_);
  }

 private:
  static constexpr int most_rounds = 24;

  [[nodiscard]] bool has_failed() const { return skin_.surface.status != MeshStatus::unproven; }

  /// Then lets go of all that the mesh can do without.
  void note_network() {
    skin_.network_betti = working_.betti();
    skin_.network = working_.result();
    skin_.parted_joints = repair_.parted_joints();
    run_cache_.forget();
    junction_cache_.forget();
    if (options_->repair) {
      skin_.changed_share = working_.changed_share();
    } else {
      working_ = WorkingNetwork({}, false);
    }
  }

  /// Returns false if it has changed the working network instead.
  bool try_to_finish() {
    const bool is_whole = !field_->is_local();
    const double reach = field_->reach();
    const Graph graph(working_.division().network);
    const std::vector<Pair> pairs =
        is_whole ? all_in_a_row()
                 : near_pairs(working_.struts(), std::max(reach, cut_room), *executor_);
    const Branches branches(graph, is_whole ? std::vector<Pair>() : pairs, reach);
    Exclusions excluded(branches.elements().size(), is_whole);
    for (;;) {
      const Partition partition(branches, pairs, working_.struts().size(), excluded.flags(), reach);
      std::vector<Job> run_jobs =
          jobs_of(partition.runs(), branches, working_, precision_, *executor_);
      std::vector<Job> junction_jobs = jobs_of(partition.junctions(), working_, precision_);
      if (!is_affordable(run_jobs, junction_jobs)) {
        return true;
      }
      if (suspects_in_large_junctions(partition, junction_jobs)) {
        return false;
      }
      triangles_ = 0;
      Parts::Tubes tubes = mesh_runs(partition, run_jobs, branches);
      if (excluded.add_unproven(partition, tubes)) {
        continue;
      }
      Parts::Junctions junctions = mesh_junctions(partition, junction_jobs, tubes);
      if (excluded.add_unjoined(partition, junctions)) {
        continue;
      }
      if (const Indices pieces = bridged_pieces(partition, junctions);
          !options_->repair && !pieces.empty()) {
        repair_.find_contacts_among(graph, pieces);
      }
      if (!judge(partition, junctions)) {
        return false;
      }
      parts_ = {std::move(tubes), std::move(junctions), {}};
      for (const Junction& junction : partition.junctions()) {
        parts_.ports.push_back(junction.ports);
      }
      return true;
    }
  }

  [[nodiscard]] std::vector<Pair> all_in_a_row() const {
    std::vector<Pair> pairs;
    for (std::size_t k = 1; k < working_.struts().size(); ++k) {
      pairs.push_back({k - 1, k});
    }
    return pairs;
  }

  bool is_affordable(std::span<const Job> runs, std::span<const Job> junctions) {
    const auto add = [](double sum, const Job& job) { return sum + job.size; };
    skin_.estimated_triangles = std::accumulate(runs.begin(), runs.end(), 0.0, add) +
                                std::accumulate(junctions.begin(), junctions.end(), 0.0, add);
    if (skin_.estimated_triangles > static_cast<double>(options_->triangle_budget)) {
      skin_.surface.status = MeshStatus::too_many_triangles;
    }
    return !has_failed();
  }

  /// Repair cannot afford to mesh a large junction just to confirm its contacts. Moving does so
  /// all the same, since it would pull out branches that lie harmlessly buried.
  bool suspects_in_large_junctions(const Partition& partition, std::span<const Job> jobs) {
    constexpr double cells_per_triangle = 25;
    bool any = false;
    for (std::size_t k = 0; k < jobs.size() && options_->repair && !options_->move && round_ < 4;
         ++k) {
      if (8 * cells_per_triangle * jobs[k].size > static_cast<double>(options_->repair_budget)) {
        any = repair_.suspect_all(partition.junctions()[k].struts) || any;
      }
    }
    return any;
  }

  [[nodiscard]] LevelSet level_of(const LinkList& pieces) const {
    const std::optional<Network> whole =
        field_->is_local() ? std::nullopt : std::optional(working_.result());
    return field_->level_set(working_.division().terms(working_.struts(), pieces), precision_,
                             whole ? &*whole : nullptr);
  }

  Parts::Tubes mesh_runs(const Partition& partition, std::span<Job> jobs,
                         const Branches& branches) {
    const auto make = [&](std::size_t k, const ExecutorView& /*executor*/, const Monitor& monitor) {
      const Run& run = partition.runs()[k];
      const std::size_t origin = run.context.begin;
      const std::span<const BranchElement> elements =
          std::span(branches.elements()).subspan(origin, run.context.size());
      LinkList pieces;
      for (const BranchElement& element : elements) {
        pieces.push_back(element.piece);
      }
      std::sort(pieces.begin(), pieces.end());
      const LevelSet level = level_of(pieces);
      Tube tube = TubeMaker(level, elements,
                            {run.elements.begin - origin, run.elements.end - origin}, precision_)
                      .make(origin, run.free(), options_->triangle_budget, monitor);
      count(tube.surface, level);
      return tube;
    };
    return run_cache_.run(jobs, make);
  }

  Parts::Junctions mesh_junctions(const Partition& partition, std::span<Job> jobs,
                                  const Parts::Tubes& tubes) {
    std::vector<std::vector<const Port*>> ports(jobs.size());
    for (std::size_t k = 0; k < jobs.size(); ++k) {
      for (const auto& [run, side] : partition.junctions()[k].ports) {
        depend_on(*ports[k].emplace_back(&tubes[run]->ports.at(side)), jobs[k]);
      }
    }
    const auto make = [&](std::size_t k, const ExecutorView& executor, const Monitor& monitor) {
      const std::vector<std::size_t>& pieces = partition.junctions()[k].struts;
      MeshOptions options = mesh_options_of(*options_);
      options.monitor = monitor;
      const LevelSet level = level_of(pieces);
      JunctionMesh junction =
          mesh_junction(working_, pieces, ports[k], level, options, jobs[k].size, executor);
      count(junction.surface, level);
      return junction;
    };
    return junction_cache_.run(jobs, make);
  }

  /// A junction's flaws, in terms of the working network's pieces.
  static std::vector<Flaw> flaws_of(const JunctionMesh& junction,
                                    const std::vector<std::size_t>& pieces) {
    std::vector<Flaw> flaws = junction.flaws;
    for (Flaw& flaw : flaws) {
      flaw.named = renamed(flaw.named, pieces);
      flaw.causes = renamed(flaw.causes, pieces);
    }
    return flaws;
  }

  [[nodiscard]] std::vector<Flaw> repairable(const JunctionMesh& junction,
                                             const std::vector<std::size_t>& pieces) const {
    std::vector<Flaw> flaws = flaws_of(junction, pieces);
    std::erase_if(flaws, [&](const Flaw& flaw) { return !repair_.can_repair(flaw); });
    return flaws;
  }

  [[nodiscard]] std::string why_repair_ended() const {
    if (round_ < most_rounds) {
      return "its junction is too large to look at again; a larger --budget allows that";
    }
    return "it was still there after " + std::to_string(most_rounds) + " rounds; " +
           (options_->move ? "a smaller --blend" : "--move") + " may mend it";
  }

  static Indices bridged_pieces(const Partition& partition, const Parts::Junctions& junctions) {
    Indices pieces;
    for (std::size_t k = 0; k < junctions.size(); ++k) {
      const std::vector<Flaw>& flaws = junctions[k]->flaws;
      if (std::ranges::find(flaws, DefectKind::bridge, &Flaw::kind) != flaws.end()) {
        std::ranges::copy(partition.junctions()[k].struts, std::back_inserter(pieces));
      }
    }
    sort_unique(pieces);
    return pieces;
  }

  [[nodiscard]] bool can_look_again(const JunctionMesh& junction) const {
    return options_->repair && round_ < most_rounds &&
           static_cast<std::size_t>(round_ + 3) * junction.surface.work.cells <
               options_->repair_budget;
  }

  /// Repairs the junctions that can be. If none can, notes their defects and returns true.
  bool judge(const Partition& partition, const Parts::Junctions& junctions) {
    std::vector<Flaw> waiting;
    skin_.defects.clear();
    for (std::size_t k = 0; k < junctions.size(); ++k) {
      const JunctionMesh& junction = *junctions[k];
      const std::vector<std::size_t>& pieces = partition.junctions()[k].struts;
      if (const std::size_t before = waiting.size(); can_look_again(junction)) {
        std::ranges::move(repairable(junction, pieces), std::back_inserter(waiting));
        if (waiting.size() > before) {
          continue;
        }
      }
      for (const Flaw& flaw : flaws_of(junction, pieces)) {
        skin_.defects.push_back(repair_.defect_of(flaw, why_repair_ended()));
      }
      if (junction.surface.status > MeshStatus::rough &&
          junction.surface.status != MeshStatus::unproven) {
        skin_.surface.status = junction.surface.status;
        skin_.surface.trouble = junction.surface.trouble;
      }
    }
    if (waiting.empty() || has_failed()) {
      return true;
    }
    repair_.act_on(waiting);
    return false;
  }

  /// Some parts may be made again, so the count may pass the budget by a half.
  void count(const Part& part, const LevelSet& level) {
    const std::scoped_lock lock(mutex_);
    is_estimated_ = is_estimated_ || level.field.is_estimated();
    work_ += part.work;
    triangles_ += part.triangles.size();
    if (2 * triangles_ > 3 * options_->triangle_budget) {
      throw TooManyTriangles();
    }
  }

  const SkinOptions* options_;
  const NetworkField* field_;
  const ExecutorView* executor_;
  Precision precision_;
  WorkingNetwork working_;
  NetworkRepair repair_;
  JobCache<Tube> run_cache_;
  JobCache<JunctionMesh> junction_cache_;
  Parts parts_;
  Skin skin_;
  std::mutex mutex_;
  MeshWork work_;
  std::size_t triangles_ = 0;  ///< Made for the present partition.
  bool is_estimated_ = false;
  int round_ = 0;
};

}  // namespace sinew::detail::SINEW_LANES
