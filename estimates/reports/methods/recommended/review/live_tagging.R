# Recompute the recommended estimate from the files in this folder:  Rscript reproduce.R
#
# This needs only base R. It follows steps 3 to 8 of Escapement's docs/methods/recommended.md, and cites
# that page's equations. Steps 1 and 2 have already been applied to the records. The columns `weight` and
# `estimate` hold Escapement's own results, and are used only for comparison.

read <- function(name) read.csv(name, na.strings = "", encoding = "UTF-8")
tags <- read("tags.csv")
carcasses <- read("carcasses.csv")
reaches <- read("reaches.csv")
strata <- read("strata.csv")
priors <- with(read("priors.csv"), setNames(sd, term))
inputs <- with(read("inputs.csv"), setNames(value, name))

SEXES <- c("male", "female", "jack", "unknown")
UNSEXED <- 4
PERIODS <- 19
CLASSES <- 13
UNMEASURED <- CLASSES + 1

M <- sum(tags$count)
C <- sum(carcasses$count)
marks_seen <- sum(carcasses$count * carcasses$marked)
R <- min(marks_seen + inputs[["missed_marks"]], M, C)
handled <- M + C - R

# Return the sum of x in each of the groups 1 to n.
sum_by <- function(x, group, n) as.vector(tapply(x, factor(group, seq_len(n)), sum, default = 0))


## Step 3. Sort the fish into cells

# Return the 1st and 99th percentiles, or NULL if they are equal.
ends_of <- function(x, count) {
  known <- !is.na(x) & count > 0
  in_order <- order(x[known])
  running <- cumsum(count[known][in_order])
  first_to_reach <- function(share) x[known][in_order][which(running / max(running) >= share)[1]]
  ends <- c(first_to_reach(0.01), first_to_reach(0.99))
  if (ends[1] < ends[2]) ends
}

# Return each value's nearest of n midpoints, or n + 1 if it is missing. With no ends there is one class.
class_of <- function(x, ends, n) {
  if (is.null(ends)) return(rep(1, length(x)))
  nearest <- floor((x - ends[1]) / (ends[2] - ends[1]) * (n - 1) + 0.5)
  ifelse(is.na(x), n + 1, pmin(pmax(nearest, 0), n - 1) + 1)
}

measured <- carcasses$count * !is.na(carcasses$length)
length_ends <- NULL
if (min(sum_by(measured, carcasses$marked + 1, 2)) >= 10) {
  length_ends <- ends_of(carcasses$length, carcasses$count)
}

classified <- function(sample) {
  day <- as.numeric(as.Date(sample$date))
  sample$period <- class_of(day, ends_of(day, sample$count), PERIODS)
  sample$class <- class_of(sample$length, length_ends, CLASSES)
  sample$sex <- match(sample$sex, SEXES)
  sample
}
tags <- classified(tags)
carcasses <- classified(carcasses)

# Add up the rows that agree in these columns. Return the sums in order, and the sum that each row went into.
merged <- function(rows, columns) {
  key <- do.call(paste, rows[columns])
  in_order <- do.call(order, unname(rows[columns]))
  firsts <- in_order[!duplicated(key[in_order])]
  into <- match(key, key[firsts])
  sums <- rows[firsts, columns, drop = FALSE]
  sums$count <- sum_by(rows$count, into, length(firsts))
  list(sums = sums, into = into)
}

CELL <- c("reach", "period", "sex", "class")
tags_merged <- merged(tags, CELL)
tag_cells <- tags_merged$sums
as_recorded <- merged(carcasses, c(CELL, "length_pool", "marked"))
entries <- as_recorded$sums  # the carcasses as recorded: some have no sex or no length
third <- findInterval(entries$period, c(1, 8, 14))
group <- paste(reaches$area[entries$reach], third)

# Return the shares of n kinds for one entry, smoothed in the page's three stages.
smoothed <- function(kind, n, among, in_pool, in_group, if_none) {
  count <- function(rows) sum_by(entries$count[rows], kind[rows], n)
  scaled <- function(x) x / sum(x)
  of_all <- if (sum(count(among)) > 0) scaled(count(among)) else scaled(if_none)
  of_pool <- scaled(count(among & in_pool) + of_all)
  scaled(count(among & in_pool & in_group) + 20 * of_pool)
}

all_lengths <- sum_by(entries$count, entries$class, CLASSES)
unsexed_shares <- inputs[paste0("unsexed_", SEXES[1:3])]

# Return the chance of each length class (rows) and sex (columns), for the carcasses like entry i.
chances_for <- function(i) {
  in_group <- group == group[i]
  of_sex <- smoothed(entries$sex, 3, TRUE, entries$marked == entries$marked[i], in_group, c(1, 0, 0))
  if (!entries$marked[i] && !anyNA(unsexed_shares)) of_sex <- unsexed_shares
  in_pool <- entries$length_pool == entries$length_pool[i]
  sapply(1:3, function(sex) {
    of_sex[[sex]] * smoothed(entries$class, CLASSES, entries$sex == sex, in_pool, in_group, all_lengths)
  })
}
kind <- paste(group, entries$marked, entries$length_pool)
chances <- lapply(setNames(which(!duplicated(kind)), unique(kind)), chances_for)

# Divide each entry among the sexes and classes that its record allows.
parts <- do.call(rbind, lapply(seq_len(nrow(entries)), function(i) {
  share <- chances[[kind[i]]] + 1e-30  # so that an entry always has some share
  if (entries$sex[i] != UNSEXED) share[, -entries$sex[i]] <- 0
  if (entries$class[i] != UNMEASURED) share[-entries$class[i], ] <- 0
  kept <- which(share / sum(share) > 1e-6)
  cbind(entry = i, sex = col(share)[kept], class = row(share)[kept], share = share[kept] / sum(share[kept]))
}))
parts <- data.frame(parts, entries[parts[, "entry"], c("reach", "period")], row.names = NULL)
parts$count <- entries$count[parts$entry] * parts$share
parts_merged <- merged(parts, CELL)
cells <- parts_merged$sums  # the carcass cells, which all have a sex and a length
parts$cell <- parts_merged$into

# Return the distance in body from one mark to each donor.
body_distance <- function(mark, donors) {
  other_sex <- mark$sex != donors$sex & mark$sex != UNSEXED & donors$sex != UNSEXED
  gap <- ifelse(donors$class == UNMEASURED, 1, mark$class - donors$class)
  6 * other_sex + gap^2 * (mark$class != UNMEASURED)
}

# Return pairs of (tag cell, entry) for the marks that name no tag.
borrowed_pairs <- function(marks, numbered) {
  from_recaptures <- sum(numbered$count) >= max(5, sum(marks$count) / 10)
  donors <- if (from_recaptures) numbered else data.frame(tag = seq_len(nrow(tag_cells)), count = tag_cells$count)
  tagged_in <- reaches$area[tag_cells$reach[donors$tag]]
  do.call(rbind, lapply(seq_len(nrow(marks)), function(i) {
    mark <- entries[marks$entry[i], ]
    origin <- marks$origin[i]
    if (from_recaptures) {
      found <- entries[donors$entry, ]
      distance <- body_distance(mark, found) / 2 + (mark$period - found$period)^2 / 8 +
        6 * (reaches$area[mark$reach] != reaches$area[found$reach]) +
        2 * (reaches$section[mark$reach] != reaches$section[found$reach]) + (mark$reach != found$reach)
    } else {
      distance <- 2 * body_distance(mark, tag_cells)
      if (origin == 0) origin <- reaches$area[mark$reach]
    }
    distance <- distance + 12 * (origin != 0 & origin != tagged_in)
    running <- cumsum(pmax(donors$count, 0) * exp(min(distance) - distance))
    start <- (i * (sqrt(5) - 1) / 2) %% 1
    drawn <- sapply((start + 0:7) / 8, function(point) which(running / max(running) >= point)[1])
    data.frame(tag = donors$tag[drawn], entry = marks$entry[i], count = marks$count[i] / 8)
  }))
}

# Return the recaptures as pairs of (tag cell, carcass cell), scaled to add up to R.
recapture_pairs <- function() {
  marks <- data.frame(
    tag = tags_merged$into[as.integer(carcasses$release)], entry = as_recorded$into,
    origin = carcasses$origin, count = carcasses$count
  )[carcasses$marked == 1, ]
  pairs <- merged(marks[!is.na(marks$tag), ], c("tag", "entry"))$sums
  if (anyNA(marks$tag)) {
    pairs <- rbind(pairs, borrowed_pairs(merged(marks[is.na(marks$tag), ], c("origin", "entry"))$sums, pairs))
  }
  pairs <- merge(pairs, parts[c("entry", "cell", "share")])
  pairs$count <- pairs$count * pairs$share * R / marks_seen
  merged(pairs, c("tag", "cell"))$sums
}


## Step 4. Describe each cell

design <- function(sample, sd) {
  levels_of <- function(level) {
    fish <- sum_by(pmax(sample$count, 0), level, max(level))
    kept <- sort(head(order(-round(fish, 6)), min(sum(fish > 0), 30)))
    if (length(kept) > 1) kept else integer(0)
  }
  indicators <- function(level) outer(level, levels_of(level), "==") * 1
  pieces_of <- function(position, n) pmin(pmax(outer(position * n, 0:(n - 1), "-"), 0), 1) - 0.5

  sexes <- indicators(sample$sex)
  areas <- indicators(reaches$area[sample$reach])
  sections <- indicators(reaches$section[sample$reach])
  of_reaches <- indicators(sample$reach)
  upstream <- ave(as.numeric(reaches$area), reaches$area, FUN = function(a) (seq_along(a) - 0.5) / length(a) - 0.5)

  terms <- list("constant" = rep(1, nrow(sample)), "sex" = sexes, "area" = areas)
  terms[["jack"]] <- sexes[, levels_of(sample$sex) == 3, drop = FALSE]
  terms[["area by sex"]] <- do.call(cbind, lapply(seq_len(ncol(areas)), function(a) areas[, a] * sexes))
  terms[["upstream trend"]] <- upstream[sample$reach]
  if (ncol(sections) > ncol(areas)) terms[["section"]] <- sections
  if (ncol(of_reaches) > ncol(sections)) terms[["reach"]] <- of_reaches
  if (length(unique(sample$class)) > 1) {
    unmeasured <- sample$class == UNMEASURED
    pieces <- pieces_of(ifelse(unmeasured, 0.5, (sample$class - 1) / (CLASSES - 1)), 4)
    terms[["length piece"]] <- pieces
    terms[["length trend"]] <- rowMeans(pieces)
    terms[["length trend by sex"]] <- rowMeans(pieces) * sexes
    terms[["unmeasured"]] <- unmeasured * 1
  }
  if (length(unique(sample$period)) > 1) {
    pieces <- pieces_of((sample$period - 1) / (PERIODS - 1), 8)
    terms[["time piece"]] <- pieces
    terms[["time trend"]] <- rowMeans(pieces)
    terms[["time trend by sex"]] <- rowMeans(pieces) * sexes
    terms[["time trend by area"]] <- rowMeans(pieces) * areas
  }
  do.call(cbind, lapply(names(terms), function(term) sd[[term]] * terms[[term]]))
}


## Step 5. Fit the weights. The letters are those of the chance of being found

# Return q: the columns z that each row of x would be expected to have.
expected_columns <- function(x, x_of_pair, z_of_pair, n) {
  x_mean <- colSums(n * x_of_pair) / sum(n)
  z_mean <- colSums(n * z_of_pair) / sum(n)
  X <- sqrt(n) * sweep(x_of_pair, 2, x_mean)
  Z <- sqrt(n) * sweep(z_of_pair, 2, z_mean)
  I <- diag(ncol(X))
  slopes <- matrix(0, ncol(X), ncol(Z))
  least <- rep(Inf, ncol(Z))
  for (lambda in c(0.03, 0.3, 3, 30, 300, 1e5)) {
    beta <- solve(crossprod(X) + lambda * I, crossprod(X, Z))
    S <- pmax(colSums((Z - X %*% beta)^2) + lambda * colSums(beta^2), 1e-9)
    deviance <- max(sum(n) - 1, 0) * log(S) + determinant(I + crossprod(X) / lambda)$modulus[1]
    slopes[, deviance < least] <- beta[, deviance < least]
    least <- pmin(least, deviance)
  }
  sweep(sweep(x, 2, x_mean) %*% slopes, 2, z_mean, "+")
}

# Solve equation 2. `fish` are in the cells of x. Recapture i is n[i] fish, of rows x_row[i] and z_row[i].
fit <- function(z, x, fish, z_row, x_row, n) {
  q <- expected_columns(x, x[x_row, , drop = FALSE], z[z_row, , drop = FALSE], n)
  fish <- pmax(fish, 0)
  P <- c(1, rep(1 + (30 / R)^2, ncol(z) - 1))
  b0 <- c(log(max(sum(fish) - R, 0.5) / R) / z[1, 1], rep(0, ncol(z) - 1))
  b <- b0
  credit <- rep(1, length(n))
  for (solution in 1:3) {
    for (newton_step in 1:100) {
      p <- plogis(-drop(q %*% b))
      H <- solve(crossprod(q, fish * p * (1 - p) * q) + diag(P, length(P)))
      step <- drop(H %*% (colSums(fish * p * q) - colSums(n * credit * q[x_row, , drop = FALSE]) - P * (b - b0)))
      change <- max(abs(q %*% step))
      if (change < 1e-8) break
      b <- b + step / max(change, 1)
    }
    weight <- 1 + exp(drop(z %*% b))
    credit <- pmin(weight[z_row] * p[x_row], 4)
  }
  list(weight = weight, q = q, p = p, H = H, credit = credit, effects = sum((1 - diag(H) * P)[-1]))
}


## Steps 6 to 8. The estimate, the adjusted weights and the limits

# Return the relative variance that comes of sexing or measuring only some of the unmarked carcasses.
subsampling_variance <- function(w, C_w) {
  mean_over_cells <- function(value) sum_by(parts$share * value[parts$cell], parts$entry, nrow(entries))
  unmarked <- entries$count * !entries$marked
  incomplete <- entries$sex == UNSEXED | entries$class == UNMEASURED
  complete <- sum(unmarked[!incomplete])
  if (complete == 0) complete <- sum(entries$count[!incomplete])
  variance <- sum(unmarked * (mean_over_cells(w^2) - mean_over_cells(w)^2))
  max(variance, 0) * sum(unmarked[incomplete]) / max(complete, 1) / C_w^2
}

estimate <- function(sd) {
  if (marks_seen == 0) {
    N <- max((M + 1) * (C + 1) / (R + 1) - 1, handled)
    return(list(N = N, weight = rep(N / C, nrow(cells)), limits = c(NA, NA)))
  }
  x <- design(tag_cells, sd)
  z <- design(cells, sd)
  n <- pairs$count
  finding <- fit(z, x, tag_cells$count, pairs$cell, pairs$tag, n)
  tagging <- fit(x, z, cells$count, pairs$tag, pairs$cell, n)
  w <- finding$weight; q <- finding$q; p <- finding$p; H <- finding$H
  v <- tagging$weight; q_hat <- tagging$q; p_hat <- tagging$p; H_hat <- tagging$H

  # Equation 3
  across <- crossprod(n * ((1 - p_hat) * q_hat)[pairs$cell, , drop = FALSE], ((1 - p) * q)[pairs$tag, , drop = FALSE])
  J <- H_hat %*% across %*% H
  form <- function(left, middle, right) rowSums((left %*% middle) * right)
  of_tags <- (v - 1) * (1 - p) * (form(q, H, q) * (1 - p) - form(x, J, q) / 2)
  of_carcasses <- (w - 1) * (1 - p_hat) * (form(q_hat, H_hat, q_hat) * (1 - p_hat) - form(q_hat, J, z) / 2)
  A <- max(sum(tag_cells$count * of_tags) + sum(cells$count * of_carcasses), 0)

  # Equation 1
  vw <- v[pairs$tag] * w[pairs$cell]
  M_v <- sum(tag_cells$count * v)
  C_w <- sum(cells$count * w)
  R_vw <- sum(n * vw)
  N <- max(M_v * C_w / (R_vw + A), handled)

  # Equation 4
  weight <- rep(N / C, nrow(cells))
  if (N > C) {
    odds <- w - 1
    leeway <- drop(z %*% H %*% colSums(cells$count * odds * z))
    for (round in 1:4) {
      unfound <- cells$count * odds
      exponent <- log((N - C) / sum(unfound)) * leeway / weighted.mean(leeway, unfound)
      odds <- odds * exp(pmin(pmax(exponent, -1), 1))
    }
    weight <- 1 + odds * (N - C) / sum(cells$count * odds)
  }

  # Equation 5
  g <- colSums(cells$count * (w - 1) * z) / C_w -
    colSums(n * v[pairs$tag] * ((w - 1) * z)[pairs$cell, , drop = FALSE]) / R_vw
  g_hat <- colSums(tag_cells$count * (v - 1) * x) / M_v -
    colSums(n * w[pairs$cell] * ((v - 1) * x)[pairs$tag, , drop = FALSE]) / R_vw
  qHg <- drop(q %*% H %*% g)
  qHg_hat <- drop(q_hat %*% H_hat %*% g_hat)
  psi_unmarked <- w / C_w + p_hat * qHg_hat
  psi_marked <- psi_unmarked[pairs$cell] - vw / R_vw -
    finding$credit * qHg[pairs$tag] - tagging$credit * qHg_hat[pairs$cell]
  unmarked <- pmax(cells$count - sum_by(n, pairs$cell, nrow(cells)), 0)
  variance <- sum(unmarked * psi_unmarked^2 * (1 - 1 / w)) + sum(n * psi_marked^2 * (1 - 1 / w[pairs$cell]))
  variance <- variance / (1 + (finding$effects + tagging$effects) / R)^2
  variance <- variance + inputs[["correction_variance"]] + subsampling_variance(w, C_w)

  # Equation 6
  U <- N - handled
  k <- max((U + 1)^2 / (N^2 * variance + 1), 1)
  limits <- handled + U * 2 * (k + 1) / qchisq(c(0.975, 0.025), c(2 * k + 2, 2 * k))
  list(N = N, weight = weight, limits = limits)
}

# Return each stratum: the sum of its carcasses' weights, but at least the fish handled in it.
# The strata that were counted, and not estimated from marks, are taken as given.
stratum_sizes <- function(weight) {
  sapply(seq_len(nrow(strata)), function(i) {
    if (!strata$from_marks[i]) return(strata$estimate[i])
    listed <- function(column) strsplit(as.character(strata[[column]][i]), " ")[[1]]
    inside <- reaches$area[cells$reach] %in% listed("areas") & SEXES[cells$sex] %in% listed("sexes")
    max(sum((cells$count * weight)[inside]), strata$handled[i])
  })
}

with_priors_times <- function(factor) estimate(ifelse(names(priors) == "constant", 1, factor) * priors)

if (marks_seen > 0) pairs <- recapture_pairs()
result <- estimate(priors)
strata$recomputed <- stratum_sizes(result$weight)
row_weights <- sum_by(parts$share * result$weight[parts$cell], parts$entry, nrow(entries))[as_recorded$into]

print(strata[c("stratum", "estimate", "recomputed")], row.names = FALSE)
cat(sprintf("Largest relative difference in a carcass's weight: %.1e\n", max(abs(row_weights / carcasses$weight - 1))))
cat(sprintf("N and its limits: %.1f %.1f %.1f\n", result$N, result$limits[1], result$limits[2]))
cat(sprintf("With the priors halved: %.1f\n", sum(stratum_sizes(with_priors_times(0.5)$weight))))
cat(sprintf("With the priors doubled: %.1f\n", sum(stratum_sizes(with_priors_times(2)$weight))))
cat(sprintf("%.1f is the recommended estimate\n", sum(strata$recomputed)))
