#include "cli/catalogue.h"

const Catalogue catalogues[] = {
    {.title = "Methods",
     .option = "method",
     .placeholder = "METHOD",
     .get = IbsRegularizerGetMethod},
    {.title = "Rules",
     .option = "method",
     .placeholder = "METHOD",
     .follows_colon = true,
     .get = IbsRegularizerGetAnyRule},
    {.title = "Kernels (the suffix -sN smooths one N times)",
     .option = "kernel",
     .placeholder = "KERNEL",
     .get = IbsKernelGetFamily},
    {.title = "Forcings", .option = "forcing", .get = IbsFlowGetForcing},
    {.title = "Shapes", .option = "body", .get = IbsBodyGetShape},
    {.title = "Classic problems", .option = "problem", .get = IbsClassicGetProblem},
    {.title = "Problems on images", .option = "problem", .get = IbsImageGetProblem},
    {.title = "Formats", .option = "as", .get = IbsMatGetFormat},
    {0}};
