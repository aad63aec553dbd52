# Recompute the recommended estimate from the files in this folder:  Rscript reproduce.R
#
# This needs only base R. Carcasses were tagged, so it follows Escapement's docs/methods/open-population.md.
# It fits the model that Escapement chose for each stratum, which intervals.csv describes.

read <- function(name, ...) read.csv(name, na.strings = "", encoding = "UTF-8", ...)
strata <- read("strata.csv")
all_histories <- read("histories.csv", colClasses = c(history = "character"))
all_intervals <- read("intervals.csv")

# Return the escapement of one stratum. A history has a code for each occasion: 0 not seen, 1 seen and left
# tagged, 2 seen and chopped. Interval j runs from occasion j to occasion j + 1.
escapement <- function(histories, intervals) {
  codes <- do.call(rbind, lapply(strsplit(histories$history, " "), as.integer))
  k <- ncol(codes)
  captures <- max(intervals$capture_rate)
  survivals <- max(intervals$survival_rate)

  # p[j] is the chance of being seen on occasion j + 1, and phi[j] that of lasting through interval j.
  # A survival_rate of 0 means that the rate cannot be told from the last p, and is held at 1.
  rates_of <- function(rates) {
    survival <- c(1, rates[captures + seq_len(survivals)])[intervals$survival_rate + 1]
    list(p = rates[intervals$capture_rate], phi = survival^(intervals$length / median(intervals$length)))
  }

  # Row i of `next_seen` counts the carcasses left on occasion i, by when they were next seen.
  next_seen <- matrix(0, k, k)
  never_again <- numeric(k)
  for (row in seq_len(nrow(codes))) {
    seen <- which(codes[row, ] > 0)
    steps <- cbind(head(seen, -1), seen[-1])
    next_seen[steps] <- next_seen[steps] + histories$count[row]
    last <- max(seen)
    if (codes[row, last] == 1) never_again[last] <- never_again[last] + histories$count[row]
  }

  minus_log_likelihood <- function(rates) {
    with(rates_of(rates), -sum(sapply(1:(k - 1), function(i) {
      later <- i:(k - 1)
      chance <- cumprod(phi[later]) * cumprod(c(1, head(1 - p[later], -1))) * p[later]
      sum(next_seen[i, later + 1] * log(pmax(chance, 1e-300))) + never_again[i] * log(max(1 - sum(chance), 1e-15))
    })))
  }
  best <- nlminb(
    rep(0.5, captures + survivals), minus_log_likelihood, lower = 1e-7, upper = 1 - 1e-7,
    control = list(iter.max = 2000, eval.max = 4000, rel.tol = 1e-13)
  )

  fitted <- rates_of(best$par)
  phi <- pmin(fitted$phi, 1 - 1e-7)
  present <- c(NA, colSums(histories$count * (codes > 0))[-1] / fitted$p)  # N, by occasion
  chopped <- colSums(histories$count * (codes == 2))
  allowance <- log(phi) / (phi - 1)
  j <- seq_len(k - 2)[-1]
  entries <- present[j + 1] - phi[j] * (present[j] - chopped[j])  # B
  present[2] * allowance[1] + sum(entries * allowance[j])
}

# A stratum is at least the carcasses handled. One with no histories was counted, or had too few recaptures
# for a model of its own, and is taken as given.
strata$recomputed <- strata$estimate
for (i in unique(all_histories$stratum)) {
  size <- escapement(all_histories[all_histories$stratum == i, ], all_intervals[all_intervals$stratum == i, ])
  strata$recomputed[i] <- max(size, strata$handled[i])
}
strata$taken_as_given <- !seq_len(nrow(strata)) %in% all_histories$stratum

print(strata[c("stratum", "estimate", "recomputed", "taken_as_given")], row.names = FALSE)
cat(sprintf("%.1f is the recommended estimate\n", sum(strata$recomputed)))
