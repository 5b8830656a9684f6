/* The paper's figures, and what we have to say of each. The texts are HTML. */
#include "paper/paper.h"

/* clang-format off */
/* One panel for each kernel. The paper's flows and its model problem differ in their Gaussian. */
#define OF_KERNEL(column, name) {.title = (name), .ours = (column), .published = (column), .kernel = (name)}
#define EACH(column, gauss) \
  {OF_KERNEL(column, "hat"), OF_KERNEL(column, "roma"), OF_KERNEL(column, "cosine"), OF_KERNEL(column, gauss)}

/* Two panels for one kernel. */
#define BOTH(name) \
  {.title = name ", $x$ component", .ours = "fx_filtered", .kernel = (name)}, \
  {.title = name ", $y$ component", .ours = "fy_filtered", .kernel = (name)}

/* One panel for all the kernels, whose column has the same name in the published table. */
#define SAME(words, column) {.title = (words), .ours = (column), .published = (column)}

#define ROTATING_ERRORS \
  .table = "errors.csv", .published = "paper_rotating_errors.csv", .axis = AGAINST_SPACING, \
  .panels = {SAME("error of $f̃$", "err_f_filtered"), SAME("error of $F$", "err_F"), SAME("error of $u$", "err_u")}, \
  .symbol = "relative error", .width = 5
/* clang-format on */

const Exhibit exhibits[] = {
    {.title = "The computed source, h = 1/640",
     .about =
         "The exact source is 1 all round the circle. The narrow kernels bury it in noise of the "
         "grid's scale, which no refinement removes. Mind the scales: the Gaussian's is far finer.",
     .slip = "The Gaussian's system is nearly singular, so its unfiltered source shows the solver: "
             "the paper's probably stopped at a tolerance, and ours is direct. The two are not "
             "expected to agree.",
     .part = POISSON,
     .table = "source.csv",
     .published = "paper_poisson_source.csv",
     .axis = ALONG_SURFACE,
     .panels = EACH("f", "gauss"),
     .symbol = "f"},
    {.title = "Errors of the source, its integral and the field",
     .about = "The field ψ and the integral F converge at first order for every kernel. The source "
              "itself solves an equation of the first kind. It does not converge for the narrow "
              "kernels, and for the Gaussian it stalls on the finest grids.",
     .slip = "The paper's error of F sums h f, where the integral is the sum of f ds. Our lines "
             "show the integral; the deviation is taken after multiplying ours by h/ds. The "
             "Gaussian's error of f is again the solver's.",
     .part = POISSON,
     .table = "errors.csv",
     .published = "paper_poisson_errors.csv",
     .axis = AGAINST_SPACING,
     .panels = {SAME("error of $f$", "err_f"), SAME("error of $F$", "err_F"),
                SAME("error of $ψ$", "err_psi")},
     .symbol = "relative error"},
    {.title = "Errors before and after the inverse Laplacian",
     .about = "Spreading the source does not hide its noise, but E L⁻¹ does. Many sources "
              "therefore meet the boundary condition almost equally well.",
     .slip = "The published error of H f is not ‖H (f − f<sub>ex</sub>)‖ / ‖H f<sub>ex</sub>‖, "
             "which is what our lines show. That stays of order 1 for the narrow kernels and "
             "converges for the Gaussian. The published points of that panel are left out.",
     .part = POISSON,
     .table = "errors.csv",
     .published = "paper_poisson_errors.csv",
     .axis = AGAINST_SPACING,
     .panels = {{.title = "error of $H f$", .ours = "err_Hf"},
                SAME("error of $E L⁻¹ H f$", "err_ELinvHf")},
     .symbol = "relative error"},
    {.title = "Singular values of E L⁻¹",
     .about = "They fall by orders of magnitude for every kernel, and furthest for the Gaussian. A "
              "solve divides by them, so it magnifies any error in the later components.",
     .part = SPECTRUM,
     .drawn = "sigma"},
    {.title = "Coefficients of the exact source, as the kernel is smoothed",
     .about = "Each smoothing of Roma's kernel lowers the later coefficients about six times, and "
              "the Gaussian's are negligible. The solve misses these coefficients, and the filter "
              "only raises them most of the way back, so the smaller they are, the less noise is "
              "left.",
     .slip = "The coefficients do not go on decaying: they fall to a floor, which then rises with "
             "j. And Σ α<sub>j</sub> v<sub>j</sub> is only a projection of H f, which holds from "
             "a quarter to about a third of its norm.",
     .part = SMOOTHNESS,
     .drawn = "alpha_exact"},
    {.title = "Coefficients of the exact, computed and filtered source",
     .about =
         "The solve gets the leading coefficients right and the later ones wrong. For the hat, "
         "Roma's kernel and the Gaussian it makes them far too small, and the filter Ẽ H "
         "raises them toward the exact ones. For the cosine kernel it makes most too large, "
         "and the filter lowers those. The Gaussian's are too small to matter either way.",
     .slip = "The cosine kernel is C¹, not C⁰. It is the only one of the four that fails the first "
             "moment condition.",
     .part = SPECTRUM,
     .drawn = "alpha"},
    {.title = "The filtered source, h = 1/640",
     .about = "One pass of Ẽ H takes out much of the noise. What is left of the Gaussian's error "
              "is smooth, and is the method's own first-order error.",
     .part = POISSON,
     .table = "source.csv",
     .published = "paper_poisson_source.csv",
     .axis = ALONG_SURFACE,
     .panels = EACH("f_filtered", "gauss"),
     .symbol = "f̃"},
    {.title = "Errors with the filter",
     .about = "The filtered source converges for the Gaussian alone. The filter keeps F, and ψ is "
              "still that of the unfiltered source.",
     .slip = "The error of F is compared as in figure 2.",
     .part = POISSON,
     .table = "errors.csv",
     .published = "paper_poisson_errors.csv",
     .axis = AGAINST_SPACING,
     .panels = {SAME("error of $f̃$", "err_f_filtered"), SAME("error of $F$", "err_F"),
                SAME("error of $ψ$", "err_psi")},
     .symbol = "relative error"},
    {.title = "Stress on a cylinder set spinning, Re = 10",
     .about = "The exact tangential stress is the same all round. The raw stress is drawn faintly, "
              "and may "
              "leave its panel. As in the model problem, only the Gaussian's filtered stress is "
              "near the exact one.",
     .slip =
         "The Gaussian of the paper's flows is narrower than the one that it defines: σ = h, our "
         "<code>gauss:1</code>, matches its results. Its exact stress carries the coefficients' "
         "factor 2, which ours does not, and the formula's two sides need opposite signs.",
     .part = MOMENT,
     .drawn = "stress"},
    {.title = "Errors of the spinning cylinder, Re = 10",
     .about = "The moment F and the velocity converge for every kernel, and the filtered stress "
              "for the Gaussian.",
     .slip = "The paper's axis h is 1/cells; here its points are at the true spacing, 5/cells. It "
             "does not give the time, and t = 4.5 fits best, so the deviations include that guess.",
     .part = ROTATING_10,
     ROTATING_ERRORS,
     .reynolds = 10},
    {.title = "The moment on the spinning cylinder, Re = 10",
     .about =
         "The moment is smooth in time and near the exact one for every kernel, however noisy the "
         "stress that it sums. The first instants are off the scale, but count in the deviation.",
     .slip = "We do not know why the cosine kernel agrees less well than the others.",
     .part = MOMENT,
     .table = "forces.csv",
     .published = "paper_rotating_moment.csv",
     .axis = AGAINST_TIME,
     .panels = EACH("cm", "gauss:1"),
     .symbol = "F"},
    {.title = "Errors of the spinning cylinder, Re = 200",
     .about = "The boundary layer is thinner, so the errors of the velocity are larger. That of "
              "the moment is small and changes sign, so it falls unevenly, in the paper too.",
     .slip = "The axis and the time are as in figure 10. The Gaussian's stress error is above the "
             "paper's on the coarser grids; the SciPy oracle, an independent code, gives ours.",
     .part = ROTATING_200,
     ROTATING_ERRORS,
     .reynolds = 200},
    {.title = "Filtered stress on a cylinder in a stream, Re = 200",
     .about = "The stress now varies round the cylinder, and again only the Gaussian's is smooth. "
              "It includes a constant normal stress, which the flow does not determine.",
     .slip = "The paper does not give the time of its figure. Ours is t = 0.5, on the finest grid "
             "up to 768 cells.",
     .part = CROSSFLOW,
     .table = "stress.csv",
     .axis = ALONG_SURFACE,
     .panels = {BOTH("hat"), BOTH("roma"), BOTH("cosine"), BOTH("gauss:1")},
     .symbol = "f̃",
     .spacing = 4.0 / 768},
    {.title = "Errors of the cylinder in a stream, Re = 200",
     .about = "With no exact solution, each run is measured against the Gaussian on our finest "
              "grid. Errors on that grid and the next are flattered by the reference's own.",
     .slip =
         "The paper's reference has 3072 cells, its time is not given, and it takes x components "
         "where we take both, so only the slopes can be compared. We give an order only where "
         "three grids coarser than the reference show one trend, and the quick level has two.",
     .part = CROSSFLOW,
     .table = "errors.csv",
     .published = "paper_crossflow_errors.csv",
     .axis = AGAINST_SPACING,
     .panels = {{.title = "error of $f̃$", .ours = "err_f_filtered", .published = "err_fx_filtered"},
                {.title = "error of the force", .ours = "err_F", .published = "err_cd"},
                {.title = "error of $u$", .ours = "err_u", .published = "err_ux"}},
     .symbol = "relative error",
     .width = 4,
     .slopes_only = true},
    {.title = "Drag and lift as the wake sheds",
     .about = "A brief sideways push starts the shedding, and the forces settle into a cycle. The "
              "table below is taken over its whole periods. We run the Gaussian alone: the forces "
              "hardly depend on the kernel.",
     .part = SHEDDING,
     .drawn = "forces"},
    {0}};
