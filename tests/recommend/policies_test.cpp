#include <map>
#include <memory>
#include <stop_token>
#include <string>

#include <doctest/doctest.h>

#include <sinew/sinew.hpp>

#include "support/models.hpp"

namespace policies_test {

template <sinew::Kernel K, sinew::Primitive... Shapes>
bool is_bounded(const sinew::ConvolutionField<K, Shapes...>& field) {
  return field.support().sizes().allFinite();
}

/// Takes no SearchRequest, and asks of a field what only a convolution has.
struct CountingFinder {
  std::shared_ptr<int> searches = std::make_shared<int>();

  template <sinew::Field F, sinew::Executor E>
  [[nodiscard]] sinew::CriticalSet find(const F& field, const E& executor) const {
    *searches += is_bounded(field) == field.vanishes() ? 1 : 0;
    return sinew::CertifiedFinder{}.find(field, executor);
  }
};

struct RequestingFinder {
  std::unique_ptr<int> searches = std::make_unique<int>();

  template <sinew::Field F, sinew::Executor E>
  [[nodiscard]] sinew::CriticalSet find(const F& field, const E& executor,
                                        const sinew::SearchRequest& request = {}) const {
    *searches += field.value(field.domain().centre) >= 0 && !field.skeleton().empty() ? 1 : 0;
    return sinew::CertifiedFinder{}.find(field, executor, request);
  }
};

/// It cannot be copied.
struct Requesting : sinew::DefaultPolicies {
  RequestingFinder finder;
};

struct Counting : sinew::DefaultPolicies {
  CountingFinder finder;
};

sinew::Skeleton narrow_loop() {
  sinew::Skeleton loop;
  loop.add(sinew::Polyline{{{0, 0, 0}, {6, 0, 0}, {6, 0.8, 0}, {0, 0.8, 0}, {0, 0, 0}}});
  return loop;
}

/// Asks to stop at the given call.
sinew::Monitor stopping_at(int call) {
  std::stop_source source;
  return {
      [source, left = std::make_shared<int>(call)](const sinew::Progress& /*progress*/) mutable {
        if ((*left)-- == 0) {
          source.request_stop();
        }
      },
      source.get_token()};
}

TEST_CASE("a finder that takes a request also searches the tilted field") {
  sinew::Skeleton ring;
  ring.add(sinew::Circle{{0, 0, 0}, {0, 0, 1}, 3});
  const Requesting policies;
  const sinew::Report report = sinew::analyze(sinew::make_field(ring), policies);
  CHECK(*policies.finder.searches == 2);
  CHECK(report.recommended.value().certified);
  CHECK(report.interval_at(report.recommended->threshold).betti == sinew::Betti{1, 1, 0});

  const Counting plain;
  CHECK(sinew::analyze(sinew::make_field(ring), plain).recommended.value().certified);
  CHECK(*plain.finder.searches == 1);
}

TEST_CASE("editing takes policies that cannot be copied") {
  const auto field = sinew::make_field(support::parse("point 0 0 0"));
  Requesting policies;
  const int* searches = policies.finder.searches.get();
  CHECK(sinew::EditableAnalysis(field, policies).report().recommended);
  CHECK(*searches == 0);
  const sinew::EditableAnalysis owner(field, std::move(policies));
  CHECK(*searches == 1);
}

TEST_CASE("repair and editing use derived policies") {
  const Counting policies;
  const auto repaired =
      sinew::repair(sinew::make_field(support::example("slot_wide")), {}, policies);
  CHECK(repaired.mended);
  CHECK(*policies.finder.searches >= repaired.analyses);

  *policies.finder.searches = 0;
  sinew::Skeleton cells;
  cells.add(sinew::Point{{0, 0, 0}});
  sinew::EditableAnalysis editable(sinew::make_field(cells, sinew::Compact{}), policies,
                                   sinew::SerialExecutor{});
  const sinew::Difference difference = editable.add(sinew::Point{{3, 0, 0}});
  CHECK(*policies.finder.searches == 2);
  CHECK(difference.betti_change(0.5) == sinew::Betti{1, 0, 0});
  CHECK_FALSE(difference.local);
}

TEST_CASE("progress rises within each stage of an analysis, and ends at 1") {
  std::map<std::string, double> shares;
  sinew::DefaultPolicies policies;
  policies.monitor.progress = [&](const sinew::Progress& progress) {
    double& share = shares[std::string(progress.stage)];
    CHECK(progress.share >= share);
    share = progress.share;
  };
  CHECK_FALSE(sinew::analyze(sinew::make_field(narrow_loop()), policies).stopped);
  CHECK(shares.size() == 3);
  for (const auto& [stage, share] : shares) {
    CHECK(share == 1);
  }
}

TEST_CASE("an analysis that is stopped at any point claims nothing") {
  const auto field = sinew::make_field(narrow_loop());
  int call = 0;
  for (;; ++call) {
    const sinew::Report report = sinew::analyze(field, {.monitor = stopping_at(call)});
    if (!report.stopped) {
      CHECK(report.critical.certified);
      break;
    }
    CHECK_FALSE(report.critical.certified);
    CHECK(report.sweep.intervals.empty());
  }
  CHECK(call > 5);
}

TEST_CASE("repair, direct control, filling and editing can be stopped") {
  const auto field = sinew::make_field(narrow_loop());
  for (const int call : {0, 20, 30}) {
    const auto repaired = sinew::repair(sinew::make_field(support::example("slot_wide")), {},
                                        {.monitor = stopping_at(call)});
    CHECK(repaired.stopped);
    CHECK((!repaired.mended || repaired.report.recommended.has_value()));
  }
  CHECK(sinew::fill_voids(field, 1, {.monitor = stopping_at(0)}).report.stopped);

  sinew::EditableAnalysis editable(field);
  const double peak = editable.report().critical.points.back().value;
  CHECK(sinew::move_across(field, editable.report(), 0, 1.5 * peak, {.monitor = stopping_at(0)})
            .reason.find("stopped") != std::string::npos);

  editable.set_monitor(stopping_at(2));
  CHECK(editable.remove(0).stopped);
  CHECK(editable.field().skeleton().size() == 4);
  editable.set_monitor({});
  CHECK_FALSE(editable.remove(0).stopped);
  CHECK(editable.field().skeleton().size() == 3);
}

}  // namespace policies_test
