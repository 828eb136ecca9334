# The R packages, each by its documented call with default options.
#
# In the folder of an exported suite, `Rscript libraries.R PACKAGE` fits every case, writes
# PACKAGE.csv and prints the version.

source("driver.R", local = TRUE)

is_positive <- function(family) family %in% c("weibull", "loglogistic")

named <- function(family, parameters, errors) {
  names <- c(if (is_positive(family)) "shape" else "location", "scale")
  values <- as.list(c(parameters, errors))
  setNames(values, c(names, paste0(names, "_se"))[seq_along(values)])
}

# R marks an open end with NA.
open_ends <- function(family, lower, upper) {
  bottom <- if (is_positive(family)) 0 else -Inf
  data.frame(left = replace(lower, lower == bottom, NA), right = replace(upper, upper == Inf, NA))
}

response <- function(family, lower, upper) {
  if (all(lower == upper | upper == Inf)) return(survival::Surv(lower, lower == upper))
  ends <- open_ends(family, lower, upper)
  survival::Surv(ends$left, ends$right, type = "interval2")
}

fitters <- list(
  survival = function(family, lower, upper, counts) {
    if (family == "gumbel_max") return(NULL)
    y <- response(family, lower, upper)
    law <- if (family == "gumbel_min") "extreme" else family
    model <- survival::survreg(y ~ 1, weights = counts, dist = law)
    mu <- unname(coef(model))
    errors <- sqrt(diag(model$var)) # of mu and of log(sigma)
    if (!is_positive(family)) return(named(family, c(mu, model$scale), errors * c(1, model$scale)))
    parameters <- c(1 / model$scale, exp(mu))
    named(family, parameters, parameters * rev(errors))
  },
  flexsurv = function(family, lower, upper, counts) {
    if (!is_positive(family)) return(NULL)
    rows <- data.frame(y = response(family, lower, upper), counts = counts)
    law <- if (family == "weibull") "weibull" else "llogis"
    model <- flexsurv::flexsurvreg(y ~ 1, data = rows, weights = counts, dist = law)
    named(family, model$res[, "est"], model$res[, "se"])
  },
  # Its starting values take no account of weights, so it is given a row for each unit.
  fitdistrplus = function(family, lower, upper, counts) {
    law <- switch(family, weibull = "weibull", logistic = "logis")
    if (is.null(law)) return(NULL)
    model <- if (all(lower == upper)) {
      fitdistrplus::fitdist(rep(lower, counts), law)
    } else {
      fitdistrplus::fitdistcens(open_ends(family, rep(lower, counts), rep(upper, counts)), law)
    }
    named(family, model$estimate, model$sd)
  },
  MASS = function(family, lower, upper, counts) {
    if (!family %in% c("weibull", "logistic") || any(lower != upper)) return(NULL)
    model <- MASS::fitdistr(rep(lower, counts), family)
    named(family, model$estimate, model$sd)
  }
)

package <- commandArgs(trailingOnly = TRUE)[1]
suppressPackageStartupMessages(library(package, character.only = TRUE))

timed <- function(name) {
  start <- proc.time()
  capture.output(result <- run(name, fitters[[package]]))
  c(result, seconds = sum((proc.time() - start)[c("user.self", "sys.self")]))
}

invisible(timed(cases$case[1])) # so that no time is that of loading code
write_results(lapply(cases$case, timed), paste0(package, ".csv"))
cat(packageDescription(package)$Version, "\n")
