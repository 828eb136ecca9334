// exactwls_format_version: 2
// family: weibull
// variable: Z = shape * log(x/scale), standard Gumbel for the minimum
// removals: 1,0,2
// quantity: moments
// digits: 12
// method: a mixture of the complete sample's moments
// bound: proved
// package_version: 0.1.0
// command: exactwls table weibull -n 6 --quantity moments --removals 1,0,2 --digits 12 --format c --name censored
#ifndef CENSORED_0FE6A104_H
#define CENSORED_0FE6A104_H
#define EXACTWLS_COUNT(table) (sizeof(table) / sizeof((table)[0]))
static const struct censored {
    int n;
    int r;
    double mean;
    double variance;
    double weight;
} censored[] = {
    {6, 1, -2.36897513413, 1.64493406685, 0.607927101854},
    {6, 2, -1.15257980981, 0.658522343489, 1.51855135955},
    {6, 3, -0.472983662624, 0.414156933132, 2.41454366691},
};
#endif
// rows_sha256: f28e389bba376f1a4e1c2602e75607918759ba568f3121c3a3e31b7e335cf43b
