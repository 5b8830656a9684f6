/* The paper's figures, and what we have to say of each. The texts are HTML. */
#include "paper/paper.h"

#define EACH(column, gauss)                                           \
  {                                                                   \
    {"hat", column, column, "hat"}, {"roma", column, column, "roma"}, \
        {"cosine", column, column, "cosine"}, {                       \
      gauss, column, column, gauss                                    \
    }                                                                 \
  }
#define BOTH(kernel)                                       \
  {kernel ", x component", "fx_filtered", NULL, kernel}, { \
    kernel ", y component", "fy_filtered", NULL, kernel    \
  }
#define SAME(title, column) \
  { title, column, column, NULL }
#define ROTATING_ERRORS                                                \
  .table = "errors.csv", "paper_rotating_errors.csv", AGAINST_SPACING, \
  {SAME("error of f̃", "err_f_filtered"), SAME("error of F", "err_F"),  \
   SAME("error of u", "err_u")},                                       \
  "relative error", .width = 5

const Exhibit exhibits[] = {
    {"The computed source, h = 1/640",
     "The exact source is 1 all round the circle. The narrow kernels bury it in noise of the "
     "grid's scale, which no refinement removes. Mind the scales: the Gaussian's is far finer.",
     "The Gaussian's system is nearly singular, so its unfiltered source shows the solver: the "
     "paper's probably stopped at a tolerance, and ours is direct. The two are not expected to "
     "agree.",
     POISSON, .table = "source.csv", "paper_poisson_source.csv", ALONG_SURFACE, EACH("f", "gauss"),
     "f"},
    {"Errors of the source, its integral and the field",
     "The field ψ and the integral F converge at first order for every kernel. The source itself "
     "does not: it solves an equation of the first kind.",
     "The paper's error of F sums h f, where the integral is the sum of f ds. Our lines show the "
     "integral; the deviation is taken after multiplying ours by h/ds. The Gaussian's error of f "
     "is again the solver's.",
     POISSON,
     .table = "errors.csv",
     "paper_poisson_errors.csv",
     AGAINST_SPACING,
     {SAME("error of f", "err_f"), SAME("error of F", "err_F"), SAME("error of ψ", "err_psi")},
     "relative error"},
    {"Errors before and after the inverse Laplacian",
     "Spreading the source does not hide its noise, but E L⁻¹ does. Many sources therefore meet "
     "the boundary condition almost equally well.",
     "The published error of H f is not ‖H (f − f<sub>ex</sub>)‖ / ‖H f<sub>ex</sub>‖, which is "
     "what our lines show. That stays of order 1 for the narrow kernels and converges for the "
     "Gaussian. The published points of that panel are left out.",
     POISSON,
     .table = "errors.csv",
     "paper_poisson_errors.csv",
     AGAINST_SPACING,
     {{"error of H f", .ours = "err_Hf"}, SAME("error of E L⁻¹ H f", "err_ELinvHf")},
     "relative error"},
    {"Singular values of E L⁻¹",
     "They fall by orders of magnitude for every kernel, and fastest for the smoothest. A solve "
     "divides by them, so it magnifies any error in the later components.",
     .part = SPECTRUM, .drawn = "sigma"},
    {"Coefficients of the exact source, as the kernel is smoothed",
     "Each smoothing of Roma's kernel lowers the later coefficients about six times, and the "
     "Gaussian's are negligible. Only then can they be thrown away without harm.",
     "The coefficients do not go on decaying: they fall to a floor, which then rises with j. And Σ "
     "α<sub>j</sub> v<sub>j</sub> is only a projection of H f, which holds about a third of its "
     "norm.",
     SMOOTHNESS, .drawn = "alpha_exact"},
    {"Coefficients of the exact, computed and filtered source",
     "The solve gets the leading coefficients right and the later ones wrong. The filter Ẽ H moves "
     "the later ones toward the exact ones. For the Gaussian they are too small to matter either "
     "way.",
     "The cosine kernel is C¹, not C⁰. It is the only one of the four that fails the first moment "
     "condition.",
     SPECTRUM, .drawn = "alpha"},
    {"The filtered source, h = 1/640",
     "One pass of Ẽ H takes out much of the noise. What is left of the Gaussian's error is smooth, "
     "and is the method's own first-order error.",
     .part = POISSON, .table = "source.csv", "paper_poisson_source.csv", ALONG_SURFACE,
     EACH("f_filtered", "gauss"), "f̃"},
    {"Errors with the filter",
     "The filtered source converges for the Gaussian alone. Filtering changes neither F nor ψ.",
     "The error of F is compared as in figure 2.",
     POISSON,
     .table = "errors.csv",
     "paper_poisson_errors.csv",
     AGAINST_SPACING,
     {SAME("error of f̃", "err_f_filtered"), SAME("error of F", "err_F"),
      SAME("error of ψ", "err_psi")},
     "relative error"},
    {"Stress on a cylinder set spinning, Re = 10",
     "The exact tangential stress is the same all round. The raw stress is faint, and may leave "
     "its panel. As in the model problem, only the Gaussian's filtered stress is near the exact "
     "one.",
     "The Gaussian of the paper's flows is narrower than the one that it defines: σ = h, our "
     "<code>gauss:1</code>, matches its results. Its exact stress carries the coefficients' factor "
     "2, which ours does not, and the formula's two sides need opposite signs.",
     MOMENT, .drawn = "stress"},
    {"Errors of the spinning cylinder, Re = 10",
     "The moment F and the velocity converge for every kernel, and the filtered stress for the "
     "Gaussian.",
     "The paper's axis h is 1/cells; here its points are at the true spacing, 5/cells. It does not "
     "give the time, and t = 4.5 fits best, so the deviations include that guess.",
     ROTATING_10, ROTATING_ERRORS, 10},
    {"The moment on the spinning cylinder, Re = 10",
     "The moment is smooth in time and near the exact one for every kernel, however noisy the "
     "stress that it sums. The first instants are off the scale, but count in the deviation.",
     "We do not know why the cosine kernel agrees less well than the others.", MOMENT,
     .table = "forces.csv", "paper_rotating_moment.csv", AGAINST_TIME, EACH("cm", "gauss:1"), "F"},
    {"Errors of the spinning cylinder, Re = 200",
     "The boundary layer is thinner, so the errors of the velocity are larger. That of the moment "
     "is small and changes sign, so it falls unevenly, in the paper too.",
     "The axis and the time are as in figure 10. The Gaussian's stress error is above the paper's "
     "on the coarser grids; the SciPy oracle, an independent code, gives ours.",
     ROTATING_200, ROTATING_ERRORS, 200},
    {"Filtered stress on a cylinder in a stream, Re = 200",
     "The stress now varies round the cylinder, and the smoother kernel again gives the smoother "
     "stress. It includes a constant normal stress, which the flow does not determine.",
     "The paper does not give the time of its figure. Ours is t = 0.5, on the finest grid up to "
     "768 cells.",
     CROSSFLOW,
     .table = "stress.csv",
     .axis = ALONG_SURFACE,
     {BOTH("hat"), BOTH("roma"), BOTH("cosine"), BOTH("gauss:1")},
     "f̃",
     .spacing = 4.0 / 768},
    {"Errors of the cylinder in a stream, Re = 200",
     "With no exact solution, each run is measured against the Gaussian on our finest grid. Errors "
     "on that grid and the next are flattered by the reference's own.",
     "The paper's reference has 3072 cells, its time is not given, and it takes x components where "
     "we take both, so only the slopes can be compared. We give an order only where three grids "
     "coarser than the reference show one trend, and the quick level has two.",
     CROSSFLOW,
     .table = "errors.csv",
     "paper_crossflow_errors.csv",
     AGAINST_SPACING,
     {{"error of f̃", "err_f_filtered", .published = "err_fx_filtered"},
      {"error of the force", "err_F", .published = "err_cd"},
      {"error of u", "err_u", .published = "err_ux"}},
     "relative error",
     .width = 4,
     .slopes_only = true},
    {"Drag and lift as the wake sheds",
     "A brief sideways push starts the shedding, and the forces settle into a cycle. The table "
     "below is taken over its whole periods. We run the Gaussian alone: the forces hardly depend "
     "on the kernel.",
     .part = SHEDDING, .drawn = "forces"},
    {0}};
