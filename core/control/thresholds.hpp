// The numbers that steer a solve: which method runs, when it gives up, and its tolerances.
// None of them can make a proof wrong, since core/verify does not see this file. Block sizes and
// the coefficients of a published formula stay beside their code.
//
// Work is in the nominal seconds of work.hpp. Tolerances apply to the scaled program, whose typical
// entries, values and prices are one. Each section names the benchmark that judges a change to it.
#pragma once

#include "denselp/matrix.hpp"

namespace denselp::threshold {

// ---- The kinds of program. Judged by perf/choice.cpp. ----

// A program is thin where long side > ratio * short side + margin. A working set is then under half
// of the long side, whatever the optimum.
inline constexpr Index kThinRatio = 6;
inline constexpr Index kThinMargin = 300;
// A smaller tableau gains nothing from a working set's rounds.
inline constexpr Index kEntriesWorthAWorkingSet = 80'000;

// ---- The scheduler. Judged by perf/choice.cpp and perf/warm.py. ----

// Below this the estimates mean little, and the simplex has the least to set up.
inline constexpr double kNegligibleWork = 2e-3;
// The next six are not constant, so that perf/choice.cpp can try others. Nothing else sets them.
// The simplex and PDHG together may spend this share of the barrier's work.
inline double kShareOfBets = 0.8;
// A bet that is yet to be set up must promise this much less, as about every second one fails.
inline double kOddsOfANewBet = 2;
// A typical solve by each.
inline double kPdhgPasses = 120;
inline double kBarrierIterations = 14;
// The simplex expects so many pivots for each violator, and at most that multiple of its work so
// far.
inline double kPivotsPerViolator = 8;
inline double kMostWorkLeft = 3;
// After less work than this, a ray is corrected and not sought again.
inline constexpr double kWorkWorthAnotherRay = 1e-2;
// Within this KKT error of the barrier's point, a crossover can finish.
inline constexpr double kNearOptimum = 1e-4;

// ---- The active set method. Judged by `denselp batch` on public quadratic programs. ----

// The barrier goes this far before it, since an active set shows later than a basis.
inline constexpr double kQuadraticBarrierTolerance = 1e-9;
// A smaller diagonal entry of the tableau, relative to its column, is no curvature.
inline constexpr double kLeastCurvature = 1e-11;
// The same in a correction, and where Q has been made definite by its rounding.
inline constexpr double kCarefulCurvature = 1e-14;
// A pivot on one variable is taken where its determinant is this share of that on two.
inline constexpr double kShareOfASinglePivot = 0.05;
// What a violator is priced by besides its curvature, which may be zero.
inline constexpr double kWeightWithoutCurvature = 0.05;
// A round takes in at least this many violators, and each later round a quarter more.
inline constexpr Index kFirstActiveQuota = 100;
inline constexpr Index kMaxActiveMembers = 5000;
inline constexpr int kMaxActiveRounds = 200;

// ---- The simplex. Judged by perf/netlib.py and perf/differential.cpp. ----

// The primal or dual violation that counts as none, in a first attempt.
inline constexpr double kFeasibility = 1e-9;
// A second attempt from the same basis must see what the first overlooked.
inline constexpr double kFeasibilityOfAWarmRetry = 1e-11;
// An attempt from the start takes many pivots, and cannot hold so tight a tolerance.
inline constexpr double kFeasibilityOfAColdRetry = 1e-10;
// This share of a coordinate is rounding, and is allowed on top of the tolerance.
inline constexpr double kRelativeRounding = 1e-15;
// Harris's tolerance over the feasibility tolerance is max(first * shrink^run, min). It starts
// wide, for large pivots, and shrinks so that the simplex's runs converge.
inline constexpr double kFirstHarrisFactor = 50;
inline constexpr double kHarrisShrink = 0.05;
inline constexpr double kMinHarrisFactor = 0.1;
// A smaller entry is no pivot, in the ratio test, the Leja crash or the compact simplex's inverse.
inline constexpr double kZeroTolerance = 1e-9;
// The same after a candidate has twice found no pivot, since its small entries may then be real.
inline constexpr double kCarefulZeroTolerance = 1e-13;
// A long step is cut short where its pivot is under this share of one that it passed.
inline constexpr double kFairPivotShare = 0.1;
// A pivot under this share of the largest entry of its row and column is a last resort.
inline constexpr double kPoorPivot = 1e-7;
// Each rejected candidate costs a pricing, and this many say that the rest are no better.
inline constexpr Index kMaxRejections = 200;
// A factorisation with a smaller pivot is of a singular basis.
inline constexpr double kMinPivot = 1e-12;
// The same for a crash basis or one from an interior point, whose error a small pivot would
// magnify.
inline constexpr double kMinCrashPivot = 1e-6;
// A crossover's pushes may overstep by about the barrier's own error.
inline constexpr double kPushTolerance = 1e-7;
// The tableau is rebuilt when a line's error passes this share of its pivot.
inline constexpr double kErrorOverPivot = 1e-4;
// A violation up to this is removed by shifting a bound or a cost. A greater one takes phase one.
inline constexpr double kLargestShift = 1e-4;
// The first run's perturbation against stalling: far above the tolerance, and far below the data.
inline constexpr double kPerturbation = 1e-6;
// Degenerate pivots before the first perturbation. Later ones seldom help, so each waits longer.
inline constexpr Index kDegeneratePivots = 10;
// After this many perturbations, Bland's rule takes over.
inline constexpr int kMaxPerturbations = 20;
// Safeguards against an endless solve, far above what a converging one takes.
inline constexpr int kMaxSimplexRuns = 12;
inline constexpr Index kMaxPivotsPerVariable = 100;
inline constexpr Index kMaxRebuildsPerThousandLines = 100;
// A pivot on a tableau this small takes less time than the revised form's bookkeeping.
inline constexpr Index kMaxEntriesToStartDense = 250'000;
// So many entries fit in any process as a dense tableau.
inline constexpr Index kEntriesAlwaysAffordable = 4'000'000;
// A simplex that is only a bet builds no whole tableau beyond this, as it would double the memory.
inline constexpr Index kEntriesWorthSparing = 50'000'000;
// Updates between factorisations. More gather rounding.
inline constexpr Index kMaxUpdates = 250;

// ---- The working set. Judged by perf/race.py. ----

// Unless the program is thin, sets take two or three times the pivots of the whole. So their pivots
// must be this much cheaper.
inline constexpr Index kLeastTableauOverSet = 5;
// The quota is how many violators, and how many near violators, a set takes of each role.
inline constexpr double kMinQuota = 40;
// An interior point's basis is wrong in some sqrt(variables) places. The quota grows by this
// multiple of that.
inline constexpr double kCrossoverQuotaOverRoot = 4;
// Every set holds the start's whole kernel if that is this small beside the matrix.
inline constexpr Index kMinShortSideOverHeldKernel = 4;
// A variable stays this many rounds after it entered or left the basis, since it often goes back.
inline constexpr int kRoundsRemembered = 10;
// The quota grows after this many rounds in which the violators have not fallen by a tenth.
// Otherwise it falls back by the same factor.
inline constexpr int kStalledRounds = 3;
inline constexpr double kQuotaGrowth = 1.5;
// The Leja crash picks partners from a sample, which is dense enough at this many for each.
inline constexpr double kLejaCandidatesPerVariable = 8;

// ---- Many cases on one matrix. Judged by perf/sweeps.py. ----

// An explicit inverse of this order still fits in a core's own cache.
inline constexpr Index kMaxCompactKernel = 256;
// The compact simplex keeps two full copies of the matrix, so it takes no more entries than this.
inline constexpr Index kMaxCompactEntries = 20'000'000;
// Above this many entries a cold start is left to the general solve, whose working set reads less.
inline constexpr Index kMaxEntriesOfAColdCompactStart = 1'000'000;
// Up to this size, planning and presolve cost as much as the pivots. With fewer rows or columns
// than the second, presolve often needs no pivot at all.
inline constexpr Index kMaxEntriesOfASmallModel = 20'000;
inline constexpr Index kMinLinesOfASmallModel = 5;
// Relative to the largest coordinate in the kernel. It is tight, since a violation that the proof
// finds costs a general solve.
inline constexpr double kCompactFeasibility = 1e-12;
// On the same scale. The proof encloses variables this near their bounds, and only screens others.
inline constexpr double kCompactDegenerateMargin = 1e-7;
// It gives up where the pivot's row and column differ by more.
inline constexpr double kCompactErrorOverPivot = 1e-6;
// A solve that takes more pivots than this for each row that the kernel may have is stalling.
inline constexpr Index kCompactPivotsPerKernelRow = 40;
// On a long matrix it leaves the rest to a working set, whose set-up costs about so many pivots.
inline constexpr Index kPivotsWorthAWorkingSet = 20;
// A start is sought among this many solved cases, and among fewer where their solutions hold more
// entries than this for each variable. The search then costs about as much as a pivot.
inline constexpr Index kCasesRemembered = 256;
inline constexpr Index kPoolEntriesPerVariable = 4;
// A thread's chain of cases begins with a cold start, which this many cases must share. Beyond the
// second length, further chains balance the load better.
inline constexpr Index kMinChainLength = 8;
inline constexpr Index kMaxChainLength = 1024;

// ---- The band of a wide boxed model. Judged by perf/quantreg.py. ----

inline constexpr Index kMaxRowsOfABand = 256;
// Reweighting n columns at random moves about sqrt(n m) of them to their other side.
inline constexpr double kFirstBandOverRootOfEntries = 2.5;
inline constexpr double kLeastBand = 128;  // below it the choice costs more than the pivots
inline constexpr double kBandOverSample = 3;
// After a band that needed no second round, and after one that did.
inline constexpr double kNarrowingOfABand = 0.93;
inline constexpr double kWideningOfABand = 1.2;
inline constexpr Index kMaxRoundsOfABand = 4;
// A reduced cost that is wrong by less, relative to its terms, is left to the proof.
inline constexpr double kNoiseOfPrices = 1e-15;
// The column that takes a tie's place moves by this step over its pivot, and must be clear too.
inline constexpr double kStepInsideOverReach = 1e4;
// A chain of draws needs no cold start, so short ones balance the load for nothing.
inline constexpr Index kMaxChainOfDraws = 32;

// ---- PDHG. Judged by perf/race.py --families. ----

// Up to this * sqrt(variables) wrong roles, the simplex corrects a basis faster than PDHG does.
inline constexpr double kPdhgWrongRolesOverRoot = 1.5;
// PDHG gives up where the surplus of variables that look basic stays above this multiple of that.
inline constexpr double kPdhgHopelessSurplus = 5;
// Without an optimum the primal weight drifts. This is the size of its logarithm that shows it.
inline constexpr double kPdhgDivergedWeight = 4;

// ---- The barrier. Judged by perf/netlib.py and perf/race.py. ----

// The relative gap and residuals to stop at: about what normal equations in doubles reach.
inline constexpr double kBarrierTolerance = 1e-8;
// Before a crossover it goes on, at most to this error, until only one line for so many rows is
// undecided.
inline constexpr double kLeastBarrierError = 1e-11;
inline constexpr Index kRowsForAnUndecidedLine = 20;
// From this error, it goes on with the undecided lines where they take that share of the work. A
// settled line is that many of the last steps from its next breakpoint.
inline constexpr double kBarrierShrinksFrom = 1e-2;
inline constexpr double kMostWorkOfAPart = 0.3;
inline constexpr double kStepsFromABreakpointToSettle = 2;
// A part is given up where its infeasibility falls more slowly than so.
inline constexpr double kLeastFallInAPart = 0.6;
// A converging solve takes a few dozen.
inline constexpr int kMaxBarrierIterations = 300;
// It gives up after this many iterations without a tenth off any KKT error.
inline constexpr int kBarrierPatience = 25;
// After this many, it goes on in the homogeneous embedding.
inline constexpr int kBarrierStallBeforeEmbedding = 3;
// Where a crossover can finish, and on a part of the program, it waits less.
inline constexpr int kBarrierPatienceWithAWayOn = 3;
// A feasible point this far from each bound is proved as it stands.
inline constexpr double kWellInside = 1e-6;
// A step or a point is tried as a ray once it is this large.
inline constexpr double kMinRayLength = 1e4;
// An interior point has diverged where it misses a bound by more than kLargestMiss * (1 + |bound|)
// + kRoundingOfAPoint * its largest coordinate.
inline constexpr double kLargestMiss = 1e-6;
inline constexpr double kRoundingOfAPoint = 1e-14;
// A point larger than this also counts as diverged, since its rounding would hide any miss.
inline constexpr double kMaxInteriorMagnitude = 1e11;

// ---- Presolve. Judged by perf/netlib.py. ----

// Smaller independent parts are gathered, since each solve has a fixed cost.
inline constexpr Index kLeastEntriesOfAPart = 2000;
// A larger part would take nearly the time of the whole, and a copy besides.
inline constexpr double kMaxShareOfAPart = 0.75;
// A round reads every sparse entry, and long chains of reductions are rare in dense models.
inline constexpr int kMaxPresolveRounds = 12;
// Dropping rows copies the matrix. Beyond this many entries, this share of the rows must go.
inline constexpr Index kEntriesOfACheapCopy = 500'000;
inline constexpr double kShareOfRowsWorthACopy = 0.02;

// ---- The effort spent on a proof. Judged by perf/delicate.py and perf/differential.cpp. ----

// An optimum rests on rounding from this sensitivity, relative to itself, if it is also wild.
inline constexpr double kShareOfAFirstDigit = 0.03;
// A point or its duals are wild where the rounding of a sum is this share of a bound or a cost.
inline constexpr double kWildRounding = 1e-6;
// A point works if it misses no row by this share of the largest bound.
inline constexpr double kMissOfAWorkingPoint = 1e-7;
// Of the power method in core/proof/reliance.cpp: eight roundings make such a basis singular.
inline constexpr double kGrowthOfASingularBasis = 0.125;
// An optimum is known well enough within this share of itself.
inline constexpr double kSharpOptimum = 1e-12;
// Of the costs and the bounds, when a basis is left for its noise. The simplex must see it well.
inline constexpr double kSofteningOfARestart = 1e-7;
// Rounds of iterative refinement. Each can gain nine digits, and values may fade by hundreds.
inline constexpr int kMaxCorrections = 40;
// From this condition number, half of a double's digits are lost in the basis.
inline constexpr double kIllConditioned = 1e8;
// Up to this, poor units may have inflated a change, so it is measured again in scaled ones.
inline constexpr double kChangeFromUnits = 1e-10;
// Budgets for higher precision. This one is to check an interior point, which rests on residuals.
inline constexpr double kExactWorkOnAnInteriorPoint = 0.05;
// Exact pivots on computed entries mostly chase their noise, so other attempts come first.
inline constexpr double kExactWorkOnComputedEntries = 0.25;
// To get an answer from this attempt, in pairs of doubles and again in fractions.
inline constexpr double kWorkForAnAnswer = 10;
// After every attempt has failed.
inline constexpr double kExactWorkAsLastResort = 300;
// Less exact work is over before a second thread has started.
inline constexpr double kExactWorkWorthThreads = 0.02;

}  // namespace denselp::threshold
