#include "check.h"

/* A body of the given size with 50 points, a few steps after its start at Re 40. */
static IbsFlow start(const char *shape, double size, double stream, IbsForcing forcing, int steps) {
  IbsSurface surface;
  IbsKernel kernel;
  IbsBody body;
  IbsGrid grid;
  IbsFlow flow;
  OK(IbsKernelCreate(WORLD, "roma", &kernel));
  OK(IbsBodyCreate(WORLD, shape, &body));
  OK(IbsBodyPlace(body, size, 0, (const double[]){0, 0}));
  OK(IbsSurfaceCreate(WORLD, 1, &body, IBS_SAMPLE_COUNT, 50, &surface));
  OK(IbsGridCover(WORLD, (const double[]){-2 * size, 2 * size, -1.5 * size, 1.5 * size}, size / 16,
                  &grid));
  OK(IbsFlowCreate(WORLD, &grid, 2, (const double[]){0, 0}, kernel, surface, 40 / size, size / 70,
                   &flow));
  OK(IbsFlowSetMotion(flow, stream, 0));
  OK(IbsFlowSetForcing(flow, forcing));
  for (int i = 0; i < steps; i++) OK(IbsFlowStep(flow));
  OK(IbsBodyDestroy(&body));
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsKernelDestroy(&kernel));
  return flow;
}

static double predict(double size, double stream) {
  IbsFlow flow = start("circle:0.5", size, stream, IBS_FORCING_CORRECTED, 6);
  double wiggle;
  OK(IbsFlowPredictWiggle(flow, &wiggle));
  OK(IbsFlowDestroy(&flow));
  return wiggle;
}

/* The mirror image is exact but for the shortest wave of the grid, which has no direction. */
TEST(a_similar_flow_has_a_similar_prediction) {
  const double wiggle = predict(1, 1);
  NEAR("three times the size", predict(3, 1) / wiggle, 3, 1e-8);
  NEAR("the stream reversed", predict(1, -1) / wiggle, 1, 0.01);
}

TEST(what_cannot_be_measured_or_predicted_is_refused) {
  IbsFlow flows[] = {start("ellipse:0.5,0.4", 1, 1, IBS_FORCING_CORRECTED, 5),
                     start("circle:0.5", 1, 1, IBS_FORCING_PROJECTION, 1),
                     start("circle:0.5", 1, 0, IBS_FORCING_CORRECTED, 1)};
  double wiggle, mean;
  OK(IbsFlowMeasureWiggle(flows[0], NULL, 2, &wiggle, &mean));
  REFUSED(IbsFlowMeasureWiggle(flows[0], NULL, 3, &wiggle, &mean), "needs four steps");
  REFUSED(IbsFlowMeasureWiggle(flows[0], flows[1], 1, &wiggle, &mean), "taken 5 and 1 steps");
  for (int i = 0; i < LENGTH(flows); i++) {
    REFUSED(IbsFlowPredictWiggle(flows[i], &wiggle), "one fixed circle in a stream");
    OK(IbsFlowDestroy(&flows[i]));
  }
}

MAIN(T(a_similar_flow_has_a_similar_prediction), T(what_cannot_be_measured_or_predicted_is_refused))
