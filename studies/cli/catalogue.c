#include "cli/catalogue.h"

const Catalogue catalogues[] = {
    {"Methods", "method", "METHOD", .get = IbsRegularizerGetMethod},
    {"Rules", "method", "METHOD", true, IbsRegularizerGetRule},
    {"Kernels (the suffix -sN smooths one N times)", "kernel", "KERNEL", .get = IbsKernelGetFamily},
    {"Forcings", "forcing", .get = IbsFlowGetForcing},
    {"Shapes", "body", .get = IbsBodyGetShape},
    {"Classic problems", "problem", .get = IbsClassicGetProblem},
    {0}};
