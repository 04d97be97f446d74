// Generated from openapi.json by `npm run openapi`. Do not edit.

export interface paths {
    "/v1/ruin/ultimate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Probability of ever being ruined
         * @description The probability that the surplus ever falls below zero, for each initial surplus, with its interval and the published formulas that apply.
         */
        post: operations["ruinUltimate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/ruin/markov-chain": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Probability of ruin when the rate of interest follows a Markov chain
         * @description The discrete-time model of Hien (2013) and of Cai and Dickson (2004), for any number of periods or for ever, with Hien's asymptotic formula and a Lundberg bound beside each probability where they apply.
         */
        post: operations["ruinMarkovChain"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/paths/markov-chain": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Sample paths of the surplus when the rate of interest follows a Markov chain
         * @description Each path has a point at the end of each period, with the state whose rate that period earned. With `givenRuin` they are resampled from ruined paths that importance sampling finds, however rare ruin is.
         */
        post: operations["pathsMarkovChain"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/paths/ultimate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Sample paths with no horizon
         * @description Paths of surplus, claims and premium, each ending at its ruin or where the plot ends. With `givenRuin` every path is ruined, however rare that is, and `conditioning` says how they were drawn.
         */
        post: operations["pathsUltimate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/paths/finite-time": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Sample paths up to a horizon
         * @description Paths of surplus, claims and premium, each ending at its ruin or at the horizon. With `givenRuin` every path is ruined, however rare that is, and `conditioning` says how they were drawn.
         */
        post: operations["pathsFiniteTime"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/paths/random-horizon": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Sample paths up to a random horizon
         * @description Paths of surplus, claims and premium, each ending at its ruin or at its own horizon. With `givenRuin` every path is ruined, however rare that is, and `conditioning` says how they were drawn.
         */
        post: operations["pathsRandomHorizon"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/fit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Fit a model to claims
         * @description Fits claim distributions by maximum likelihood and ranks them by AIC, splices a generalized Pareto tail to the claims themselves, and estimates the arrival rate. `model` is ready for the ruin routes. Send the claims as JSON, or a CSV or xlsx file as the body with its options in the query.
         */
        post: operations["fit"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Run an operation in the background
         * @description A job may do far more work than a direct call. Its shape is checked now, its model when it runs.
         */
        post: operations["createJob"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * The state of a job or batch
         * @description A finished job carries its `result` or `problem`.
         */
        get: operations["getJob"];
        put?: never;
        post?: never;
        /**
         * Cancel a job or batch
         * @description A job that has finished stays as it is.
         */
        delete: operations["cancelJob"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/events": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Follow a job or batch
         * @description Server-sent events whose data is the `Job`: `progress` whenever it changes, then one `done`.
         */
        get: operations["getJobEvents"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/batches": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Run many operations as one job
         * @description The items are spread over the workers. One that is malformed or makes no sense fails alone.
         */
        post: operations["createBatch"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/batches/{id}/results": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * A page of a batch's results
         * @description It can be read while the batch runs. Follow `next` until it is null.
         */
        get: operations["getBatchResults"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/batches/{id}/results.csv": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * A finished batch's results as CSV
         * @description One line for each row of each answer. Nested fields have dotted names, such as `interval.lower`.
         */
        get: operations["getBatchCsv"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/healthz": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Whether the process is alive
         * @description It depends on nothing else.
         */
        get: operations["getHealth"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/readyz": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Whether everything works
         * @description It passes while a worker thread is up and the job store takes writes.
         */
        get: operations["getReadiness"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/metrics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Metrics for Prometheus
         * @description Requests, cache, queues, threads and the process.
         */
        get: operations["getMetrics"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        /** @description The answer of any operation. */
        Answer: components["schemas"]["UltimateRuinAnswer"] | components["schemas"]["MarkovChainRuinAnswer"] | components["schemas"]["MarkovChainPathsAnswer"] | components["schemas"]["PathsAnswer"] | components["schemas"]["FitAnswer"];
        /** @description A published formula whose conditions the model meets. */
        Approximation: {
            /** @description Which formula, such as `cramer-lundberg`. */
            name: string;
            /** @description The probability as the formula gives it. It may leave [0, 1], and is null at a pole. */
            value: number | null;
            /** @description `value` over `probability` (no unit). Null where that is no finite number. */
            ratio: number | null;
        };
        /** @description When claims happen. */
        Arrivals: components["schemas"]["PoissonArrivals"] | components["schemas"]["RenewalArrivals"];
        /** @description One computation of a batch. */
        BatchItem: components["schemas"]["RuinUltimateItem"] | components["schemas"]["RuinMarkovChainItem"] | components["schemas"]["PathsMarkovChainItem"] | components["schemas"]["PathsUltimateItem"] | components["schemas"]["PathsFiniteTimeItem"] | components["schemas"]["PathsRandomHorizonItem"] | components["schemas"]["FitItem"];
        /** @description What became of one item of a batch. */
        BatchItemResult: {
            /** @description The item's place in the batch, counted from 0. */
            index: number;
            /** @description Your own name for the item, repeated beside its result. */
            label?: string;
            /** @description What was asked for, if the item said so. */
            operation?: string;
            /**
             * @description `cancelled`: the batch was cancelled before this item was done.
             * @enum {string}
             */
            status: "pending" | "succeeded" | "failed" | "cancelled";
            /** @description The operation's answer, if the item succeeded. */
            result?: components["schemas"]["Answer"];
            /** @description Why the item failed. Its pointers lead into the item's `request`. */
            problem?: components["schemas"]["Problem"];
        };
        /** @description Some of a batch's items, in the order in which they were sent. */
        BatchPage: {
            /** @description Items in the whole batch (a count). */
            total: number;
            /** @description Path of the next page; null on the last. */
            next: string | null;
            /** @description The items of this page. */
            items: components["schemas"]["BatchItemResult"][];
        };
        /** @description Many computations as one job. */
        BatchRequest: {
            /** @description Up to 10000 computations, each `{operation, request}`. */
            items: components["schemas"]["BatchItem"][];
        };
        /** @description How far a batch has come, and where its results are. */
        BatchSummary: {
            /** @description Items in the batch (a count). */
            total: number;
            /** @description Items with a result (a count). */
            succeeded: number;
            /** @description Items with a problem (a count). */
            failed: number;
            /** @description Path of the first page of results. */
            results: string;
            /** @description Path of the results as CSV. */
            csv: string;
        };
        /** @description Benktander type I, from 1: tail (1 + 2 (b / a) ln x) x^-(a + 1 + b ln x). */
        Benktander1Distribution: {
            /**
             * @description Always `benktander1`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "benktander1";
            /** @description Parameter a (no unit). The mean is 1 + 1 / a. */
            a: number;
            /** @description Parameter b (no unit), at most a (a + 1) / 2. */
            b: number;
        };
        /** @description Benktander type II, from 1: tail x^(b - 1) exp((a / b) (1 - x^b)). */
        Benktander2Distribution: {
            /**
             * @description Always `benktander2`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "benktander2";
            /** @description Parameter a (no unit). The mean is 1 + 1 / a. */
            a: number;
            /** @description Parameter b (no unit). */
            b: number;
        };
        /** @description Burr XII: tail (1 + (x / scale)^shape2)^-shape1. */
        BurrDistribution: {
            /**
             * @description Always `burr`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "burr";
            /** @description Outer shape (no unit). The tail index is shape1 times shape2. */
            shape1: number;
            /** @description Inner shape (no unit). */
            shape2: number;
            /** @description Scale, in the quantity's unit (money or time). */
            scale: number;
        };
        /** @description What was read. Fields that do not apply are absent. */
        ClaimsSource: {
            /**
             * @description What the claims came as.
             * @enum {string}
             */
            format: "json" | "csv" | "xlsx";
            /** @description Encoding in which the text was read. */
            encoding?: string;
            /**
             * @description What separates the fields.
             * @enum {string}
             */
            delimiter?: "comma" | "semicolon" | "tab" | "pipe" | "space" | "none";
            /** @description Name of the sheet that was read. */
            sheet?: string;
            /** @description Number of the line of headings, or 0 for none. Nothing above it is read. */
            headerLine?: number;
            /** @description The file's columns, up to 200. */
            columns?: components["schemas"]["SourceColumn"][];
            /** @description Where the amounts came from. */
            amountColumn?: components["schemas"]["SourceColumn"];
            /** @description Where the dates came from. */
            dateColumn?: components["schemas"]["SourceColumn"];
            /** @description Where the policy limits came from. */
            policyLimitColumn?: components["schemas"]["SourceColumn"];
            /**
             * @description How decimals were read.
             * @enum {string}
             */
            decimalSeparator?: "point" | "comma";
            /**
             * @description How dates such as 03/04/2020 were read.
             * @enum {string}
             */
            dateOrder?: "dmy" | "mdy" | "ymd";
            /** @description The currency or unit written beside the amounts. It scales nothing. */
            unit?: string;
            /** @description Rows below the headings that are not empty (a count). */
            rowsRead: number;
            /** @description Rows that became claims (a count). */
            rowsUsed: number;
            /** @description All other rows, by reason. */
            leftOut: components["schemas"]["LeftOutRows"][];
        };
        /** @description Random payments that arrive independently of the claims. */
        CompoundPoissonPremium: {
            /**
             * @description Always `compound-poisson`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "compound-poisson";
            /** @description Expected payments per unit of time. */
            rate: number;
            /** @description Size of one payment, in money. */
            size: components["schemas"]["Distribution"];
        };
        /** @description Always the same value. */
        ConstantDistribution: {
            /**
             * @description Always `constant`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "constant";
            /** @description The value, in the quantity's unit (money or time). */
            value: number;
        };
        /** @description A steady premium. */
        ConstantPremium: {
            /**
             * @description Always `constant`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "constant";
            /** @description Premium, in money per unit of time. */
            rate: number;
        };
        /** @description Whether the claim counts look like those of a Poisson process. */
        Dispersion: {
            /**
             * @description The period whose counts look least so.
             * @enum {string}
             */
            period: "month" | "quarter" | "year";
            /** @description Variance of the counts over their mean (no unit); about 1 for Poisson arrivals. */
            index: number;
            /** @description Two-sided probability of so extreme an index under Poisson arrivals (no unit). */
            pValue: number;
        };
        /** @description A distribution of amounts or of times, with the parameter names of R and actuar. */
        Distribution: components["schemas"]["ExponentialDistribution"] | components["schemas"]["GammaDistribution"] | components["schemas"]["ErlangDistribution"] | components["schemas"]["WeibullDistribution"] | components["schemas"]["LognormalDistribution"] | components["schemas"]["LomaxDistribution"] | components["schemas"]["Pareto1Distribution"] | components["schemas"]["GeneralizedParetoDistribution"] | components["schemas"]["BurrDistribution"] | components["schemas"]["LoggammaDistribution"] | components["schemas"]["InverseGaussianDistribution"] | components["schemas"]["Benktander1Distribution"] | components["schemas"]["Benktander2Distribution"] | components["schemas"]["UniformDistribution"] | components["schemas"]["ConstantDistribution"] | components["schemas"]["EmpiricalDistribution"] | components["schemas"]["PhaseTypeDistribution"] | components["schemas"]["MixtureDistribution"] | components["schemas"]["SplicedDistribution"] | components["schemas"]["TruncatedDistribution"];
        /** @description One of the listed values, drawn at random. */
        EmpiricalDistribution: {
            /**
             * @description Always `empirical`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "empirical";
            /** @description Observed values in any order, in the quantity's unit (money or time). */
            values: number[];
            /** @description One probability for each value (no unit), adding up to 1. Left out, all are equal. */
            weights?: number[];
        };
        /** @description Sum of `shape` exponentials, each with the given rate. */
        ErlangDistribution: {
            /**
             * @description Always `erlang`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "erlang";
            /** @description Number of exponential stages (a count). */
            shape: number;
            /** @description Rate, one over the scale: per unit of the quantity (money or time). */
            rate: number;
        };
        /** @description The reinsurer pays what a claim exceeds the retention by. */
        ExcessOfLoss: {
            /**
             * @description Always `excess-of-loss`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "excess-of-loss";
            /** @description Part of each claim that the insurer pays first, in money. */
            retention: number;
            /** @description Most that the reinsurer pays on one claim, in money. Left out, there is no limit. */
            limit?: number;
            /** @description The reinsurer's loading (no unit): it takes (1 + loading) times the expected ceded claims. */
            loading: number;
        };
        /** @description Tail exp(-rate x). */
        ExponentialDistribution: {
            /**
             * @description Always `exponential`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "exponential";
            /** @description Rate, one over the scale: per unit of the quantity (money or time). */
            rate: number;
        };
        /** @description What is wrong with one field. */
        FieldError: {
            /** @description JSON Pointer to the field, such as `/model/claims/shape`. Empty for the body. */
            pointer: string;
            /** @description The cause and what to change, in words. */
            message: string;
        };
        /** @description Asks for paths up to a horizon. */
        FiniteTimePathsRequest: {
            /** @description The insurer. */
            model: components["schemas"]["RiskModel"];
            /** @description Initial surplus, in money. */
            surplus: number;
            /**
             * @description Paths to draw (a count).
             * @default 10
             */
            count?: number;
            /**
             * @description Whether to draw only paths that are ruined, however rare they are.
             * @default false
             */
            givenRuin?: boolean;
            /**
             * @description Most points in one path (a count). A longer path is thinned, keeping its highs and lows.
             * @default 500
             */
            maxPoints?: number;
            /**
             * @description Seed of the simulation (no unit). The same seed gives the same answer.
             * @default 1
             */
            seed?: number;
            /** @description Where a path ends unless it is ruined first, in units of time. */
            horizon: number;
        };
        /** @description One family, fitted by maximum likelihood. */
        Fit: {
            /**
             * @description The family.
             * @enum {string}
             */
            family: "exponential" | "gamma" | "erlang" | "weibull" | "lognormal" | "lomax" | "pareto1" | "generalized-pareto" | "burr" | "loggamma" | "inverse-gaussian" | "benktander1" | "benktander2" | "uniform" | "constant";
            /** @description A claim as it is recorded, in money: not below the reporting threshold, and capped at the policy limit. This is the one that goes with `arrivalRate`. */
            distribution: components["schemas"]["Distribution"];
            /** @description The loss before any threshold or limit, in money. With neither, it is `distribution`. */
            groundUp: components["schemas"]["Distribution"];
            /** @description Probability that a `groundUp` loss reaches the reporting threshold (no unit). Ground-up losses arrive at `arrivalRate` over this. */
            reportedShare: number;
            /** @description Akaike's criterion: twice the parameters less twice `logLikelihood` (no unit). */
            aic: number;
            /** @description `aic` less that of the best fit (no unit). Above 10, the data speak clearly against it. */
            deltaAic: number;
            /** @description The estimates, with their standard errors. */
            parameters: components["schemas"]["FittedParameter"][];
            /** @description Mean of `distribution`, in money. Null if infinite. */
            mean: number | null;
            /** @description Log-likelihood, with densities per unit of money. */
            logLikelihood: number;
            /** @description Largest distance between the fitted and the observed distribution (no unit). */
            kolmogorovSmirnov: number;
            /** @description The statistic A², which weighs the tails more (no unit). Null if infinite. */
            andersonDarling: number | null;
            /** @description Whether the fit ran to the edge of its family. `warnings` says which. */
            atBoundary: boolean;
            /** @description Things to know before using this fit. */
            warnings: components["schemas"]["Warning"][];
            /** @description Up to 60 claims, rising, and closer together in the tail. */
            qq: components["schemas"]["QqPoint"][];
        };
        /** @description Distributions fitted to claims, and a model made of the best. */
        FitAnswer: {
            /** @description Claims used (a count). */
            count: number;
            /** @description Sum of the claims used, each capped at its policy limit, in money. */
            total: number;
            /** @description Claims that reached their policy limit (a count). */
            censoredCount: number;
            /** @description Claims used per year. Null where the period of observation is unknown. */
            arrivalRate: number | null;
            /** @description Ready for the ruin routes. Time is in years or, without `arrivalRate`, in claims. */
            model: components["schemas"]["RiskModel"];
            /**
             * @description The family of the fit that `model` uses.
             * @enum {string}
             */
            modelFamily: "exponential" | "gamma" | "erlang" | "weibull" | "lognormal" | "lomax" | "pareto1" | "generalized-pareto" | "burr" | "loggamma" | "inverse-gaussian" | "benktander1" | "benktander2" | "uniform" | "constant";
            /** @description Things to know before relying on the answer. */
            warnings: components["schemas"]["Warning"][];
            /** @description What was read, and what was left out. */
            source: components["schemas"]["ClaimsSource"];
            /** @description What lies behind `arrivalRate`, where there is one. */
            arrivals?: components["schemas"]["ObservedArrivals"];
            /** @description The fits, lowest AIC first. */
            fits: components["schemas"]["Fit"][];
            /** @description The families that could not be fitted. */
            skipped: components["schemas"]["SkippedFamily"][];
            /** @description Empirical body with a generalized Pareto tail. Absent for too few claims. */
            tail?: components["schemas"]["TailFit"];
            /** @description Up to 100 rising candidates for `tailThreshold`. */
            thresholds: components["schemas"]["ThresholdPoint"][];
            /** @description Changes whenever the numerics do. */
            engineVersion: string;
        };
        /** @description Asks for `fit`. */
        FitItem: {
            /**
             * @description Always `fit`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "fit";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["FitRequest"];
            /** @description Your own name for the item, repeated beside its result. */
            label?: string;
        };
        /** @description Asks for `fit`. */
        FitJob: {
            /**
             * @description Always `fit`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "fit";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["FitRequest"];
        };
        /** @description Claims to fit: either `amounts` or a `file`. */
        FitRequest: {
            /** @description Claim amounts, in money. Zero and negative ones are left out and reported. */
            amounts?: number[];
            /** @description The date of each of `amounts`, best as 2020-01-31. */
            dates?: (string | null)[];
            /** @description The policy limit of each of `amounts`, in money, where limits differ. */
            policyLimits?: (number | null)[];
            /** @description A CSV or xlsx file, in base64. */
            file?: string;
            /** @description The column of claim amounts: its heading, its letter (`B`) or its number from 1. Left out, it is found. */
            amountColumn?: string;
            /** @description The column of claim dates: its heading, its letter (`B`) or its number from 1, or `none`. Left out, it is found. */
            dateColumn?: string;
            /** @description The column of each claim's policy limit: its heading, its letter (`B`) or its number from 1. An empty cell means no limit. */
            policyLimitColumn?: string;
            /** @description The workbook's sheet: its name or its number from 1. Left out, it is found. */
            sheet?: string;
            /** @description Number of the line or row that holds the headings, or 0 if there are none. Left out, it is found. */
            headerLine?: number;
            /**
             * @description What separates the fields of a text file; `none` for a single column. Left out, it is found.
             * @enum {string}
             */
            delimiter?: "comma" | "semicolon" | "tab" | "pipe" | "space" | "none";
            /**
             * @description `point` for 1,234.5 and `comma` for 1.234,5. Needed only where no amount in the file shows it.
             * @enum {string}
             */
            decimalSeparator?: "point" | "comma";
            /** @description Encoding of a text file without a byte-order mark, such as `windows-1251` or `shift_jis`. */
            encoding?: string;
            /**
             * @description Order of day, month and year in dates such as 03/04/2020. Needed only where no date shows it.
             * @enum {string}
             */
            dateOrder?: "dmy" | "mdy" | "ymd";
            /** @description Claims below this amount were never recorded (left truncation), in money. Amounts are whole losses, not the excess over it. Rows below it are left out. */
            reportingThreshold?: number;
            /** @description A claim of this amount or more is only known to have reached it (right censoring), in money. */
            policyLimit?: number;
            /** @description Where the generalized Pareto tail starts, in money. Left out, it is set by the number of claims. */
            tailThreshold?: number;
            /** @description The families to fit. Left out, all are tried. */
            families?: ("exponential" | "gamma" | "erlang" | "weibull" | "lognormal" | "lomax" | "pareto1" | "generalized-pareto" | "burr" | "loggamma" | "inverse-gaussian" | "benktander1" | "benktander2" | "uniform" | "constant")[];
            /** @description First day on which claims were recorded, as 2020-01-01. Left out, that of the first claim. */
            observedFrom?: string;
            /** @description Last day on which claims were recorded, as 2024-12-31. Left out, that of the last claim. */
            observedTo?: string;
            /** @description How long claims were recorded, in years. Gives the arrival rate without dates, or overrides them. */
            observedYears?: number;
            /**
             * @description Safety loading of the premium in the ready `model` (no unit).
             * @default 0.1
             */
            loading?: number;
        };
        /** @description A parameter that was estimated. */
        FittedParameter: {
            /** @description Its name in the distribution. */
            name: string;
            /** @description The maximum-likelihood estimate, in the parameter's unit. */
            estimate: number;
            /** @description From the observed information, in the parameter's unit. Null at a boundary, for a whole number, and for an end of the support. */
            standardError: number | null;
        };
        /** @description Gamma distribution with mean shape / rate. */
        GammaDistribution: {
            /**
             * @description Always `gamma`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "gamma";
            /** @description Shape (no unit). */
            shape: number;
            /** @description Rate, one over the scale: per unit of the quantity (money or time). */
            rate: number;
        };
        /** @description The extreme-value one: tail (1 + shape (x - location) / scale)^(-1 / shape). */
        GeneralizedParetoDistribution: {
            /**
             * @description Always `generalized-pareto`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "generalized-pareto";
            /** @description Shape ξ (no unit): heavy above 0, exponential at 0, bounded below 0. */
            shape: number;
            /** @description Scale, in the quantity's unit (money or time). */
            scale: number;
            /**
             * @description Smallest value, in the quantity's unit (money or time).
             * @default 0
             */
            location?: number;
        };
        /** @description The answer of a probe that passes. */
        Health: {
            /**
             * @description Always `ok`.
             * @constant
             */
            status: "ok";
            /** @description Changes whenever the numerics do. */
            engineVersion: string;
        };
        /** @description The factors Dₙ of Hien's Theorem 3.1 for one horizon. */
        HienCoefficients: {
            /** @description The horizon n, in periods. */
            periods: number;
            /** @description Dₙ for each initial state (no unit): ruin from a large surplus u has probability Dₙ P(claims > u). */
            values: (number | null)[];
        };
        /** @description Where the true value lies, truncation included. */
        Interval: {
            /**
             * @description `exact`: a closed form, with rounding only. `bound`: proved. `estimate`: from refinement, and cautious. `confidence`: 95%, from simulation.
             * @enum {string}
             */
            kind: "exact" | "bound" | "estimate" | "confidence";
            /** @description Lower end, in the unit of the value. */
            lower: number;
            /** @description Upper end, in the unit of the value. */
            upper: number;
            /** @description Standard error, in the unit of the value. Only with `confidence`. */
            standardError?: number;
            /** @description Paths simulated (a count). Only with `confidence`. */
            paths?: number;
        };
        /** @description Variance mean³ / shape. */
        InverseGaussianDistribution: {
            /**
             * @description Always `inverse-gaussian`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "inverse-gaussian";
            /** @description Mean, in the quantity's unit (money or time). */
            mean: number;
            /** @description Shape, in the quantity's unit (money or time). */
            shape: number;
        };
        /** @description A computation or a batch that runs in the background. */
        Job: {
            /** @description Names the job in `/v1/jobs/{id}`. */
            id: string;
            /**
             * @description The last three are final. A batch has succeeded once every item has a result or a problem.
             * @enum {string}
             */
            status: "queued" | "running" | "succeeded" | "failed" | "cancelled";
            /** @description Share of the work done, from 0 to 1 (no unit). */
            progress: number;
            /** @description What is computed. A batch has `batch` instead. */
            operation?: string;
            /** @description Only for a batch. */
            batch?: components["schemas"]["BatchSummary"];
            /** @description Only while running, and only where the method has one. */
            estimate?: components["schemas"]["RunningEstimate"];
            /**
             * Format: date-time
             * @description When the job was accepted, in UTC.
             */
            createdAt: string;
            /**
             * Format: date-time
             * @description When its status became final, in UTC.
             */
            finishedAt?: string;
            /** @description The operation's answer, once a single job has succeeded. */
            result?: components["schemas"]["Answer"];
            /** @description Why a single job failed. Its pointers lead into `request`. */
            problem?: components["schemas"]["Problem"];
        };
        /** @description One computation to run in the background. */
        JobRequest: components["schemas"]["RuinUltimateJob"] | components["schemas"]["RuinMarkovChainJob"] | components["schemas"]["PathsMarkovChainJob"] | components["schemas"]["PathsUltimateJob"] | components["schemas"]["PathsFiniteTimeJob"] | components["schemas"]["PathsRandomHorizonJob"] | components["schemas"]["FitJob"];
        /** @description A row that was left out. */
        LeftOutRow: {
            /** @description Number of its line in the file, or of its place in `amounts`, from 1. */
            line: number;
            /** @description The value at fault, shortened. */
            value: string;
        };
        /** @description The rows that were left out for one reason. */
        LeftOutRows: {
            /**
             * @description The amount is `missing`, `not-a-number`, `zero`, `negative` or `below-threshold`; the row is a `total` of other rows; or its date is `outside-period`.
             * @enum {string}
             */
            reason: "missing" | "not-a-number" | "zero" | "negative" | "total" | "below-threshold" | "outside-period";
            /** @description How many rows (a count). */
            count: number;
            /** @description The first 20 of them. */
            examples: components["schemas"]["LeftOutRow"][];
        };
        /** @description A steady premium of (1 + loading) times the expected claims. */
        LoadingPremium: {
            /**
             * @description Always `loading`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "loading";
            /** @description Safety loading (no unit): 0.1 is 10% above the expected claims. */
            loading: number;
        };
        /** @description The logarithm is gamma, so values start at 1. */
        LoggammaDistribution: {
            /**
             * @description Always `loggamma`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "loggamma";
            /** @description Shape of the natural logarithm (no unit). */
            shapelog: number;
            /** @description Rate of the natural logarithm (no unit); it is the tail index. */
            ratelog: number;
        };
        /** @description The logarithm is normal. */
        LognormalDistribution: {
            /**
             * @description Always `lognormal`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "lognormal";
            /** @description Mean of the natural logarithm of the value, taken in the quantity's unit (money or time). */
            meanlog: number;
            /** @description Standard deviation of the natural logarithm (no unit). */
            sdlog: number;
        };
        /** @description Pareto type II, from 0: tail (1 + x / scale)^-shape. */
        LomaxDistribution: {
            /**
             * @description Always `lomax`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "lomax";
            /** @description Tail index (no unit). The mean is finite above 1, the variance above 2. */
            shape: number;
            /** @description Scale, in the quantity's unit (money or time). */
            scale: number;
        };
        /** @description An insurer seen once a period, whose rate of interest follows a Markov chain. */
        MarkovChainModel: {
            /** @description Total claims of one period, paid at its end, in money. */
            claims: components["schemas"]["Distribution"];
            /** @description Total premium of one period, in money. */
            premium: components["schemas"]["Distribution"];
            /** @description Rate of interest in each state, per period: 0.03 is 3%. Each is above -1, and may be negative. */
            rates: number[];
            /** @description Probability of moving from the state of a row to that of a column (no unit). */
            transition: number[][];
            /**
             * @description `start`: the premium earns the period's interest. `end`: it arrives with the claims.
             * @default start
             * @enum {string}
             */
            premiumTiming?: "start" | "end";
        };
        /** @description One path, seen at time 0 and at the end of each period. */
        MarkovChainPath: {
            /** @description Time of each point, in units of time. A jump has two points at one time: before it and after it. */
            time: number[];
            /** @description Surplus at each point, in money. */
            surplus: number[];
            /** @description Claims paid up to each point, in money. */
            claims: number[];
            /** @description Premium received up to each point, in money. Interest is not included. */
            premium: number[];
            /** @description Whether the path ends in ruin. */
            ruined: boolean;
            /** @description Time of ruin, in units of time. Null if the path is not ruined. */
            ruinTime: number | null;
            /** @description Whether points were left out to keep within `maxPoints`. */
            thinned: boolean;
            /** @description Share of this path in the conditional law (no unit). Only where `conditioning` is `weighted`. */
            weight?: number;
            /** @description At each point, the state whose rate the period up to it earned (an index); at first `initialState`. */
            state: number[];
        };
        /** @description Sample paths, small enough to plot. */
        MarkovChainPathsAnswer: {
            /** @description The paths. */
            paths: components["schemas"]["MarkovChainPath"][];
            /**
             * @description `none`: paths of the model as it is. `exact`: independent draws from its law given ruin. `weighted`: ruined paths from importance sampling, which follow that law when each counts by its `weight`. `resampled`: equally likely paths picked from many weighted ones, which follow it more closely the larger `effectiveSampleSize` is.
             * @enum {string}
             */
            conditioning: "none" | "exact" | "weighted" | "resampled";
            /** @description How many exact draws the weighted paths are worth (a count). Only with `weighted` and `resampled`. */
            effectiveSampleSize?: number;
            /** @description Things to know before relying on the answer. */
            warnings: components["schemas"]["Warning"][];
            /** @description Changes whenever the numerics do. */
            engineVersion: string;
        };
        /** @description Asks for sample paths when interest follows a Markov chain. */
        MarkovChainPathsRequest: {
            /** @description The insurer. */
            model: components["schemas"]["MarkovChainModel"];
            /** @description Horizon, in periods. Left out, it is for ever with `givenRuin`, and otherwise 100. */
            periods?: number;
            /**
             * @description State of the chain at time 0, as an index into `rates` from 0. The first period earns the rate of the next state.
             * @default 0
             */
            initialState?: number;
            /** @description Initial surplus, in money. */
            surplus: number;
            /**
             * @description Paths to draw (a count).
             * @default 10
             */
            count?: number;
            /**
             * @description Whether to draw only paths that are ruined, however rare they are.
             * @default false
             */
            givenRuin?: boolean;
            /**
             * @description Most points in one path (a count). A longer path is thinned, keeping its highs and lows.
             * @default 500
             */
            maxPoints?: number;
            /**
             * @description Seed of the simulation (no unit). The same seed gives the same answer.
             * @default 1
             */
            seed?: number;
        };
        /** @description Ruin probabilities under Markov interest. */
        MarkovChainRuinAnswer: {
            /** @description One row for each surplus, horizon and initial state, in the request's order; the last runs fastest. */
            results: components["schemas"]["MarkovChainRuinRow"][];
            /** @description What the model comes to. */
            summary: components["schemas"]["MarkovChainSummary"];
            /** @description Whether every interval meets the tolerance. */
            converged: boolean;
            /** @description Things to know before relying on the answer. */
            warnings: components["schemas"]["Warning"][];
            /** @description Changes whenever the numerics do. */
            engineVersion: string;
        };
        /** @description Asks for the probability of ruin when interest follows a Markov chain. */
        MarkovChainRuinRequest: {
            /** @description The insurer. */
            model: components["schemas"]["MarkovChainModel"];
            /** @description Initial surpluses, in money. */
            surplus: number[];
            /** @description Horizons, in periods. Left out, the horizon is for ever. */
            periods?: number[];
            /** @description State of the chain at time 0, as an index into `rates` from 0. The first period earns the rate of the next state. Left out, there is a row for each state. */
            initialState?: number;
            /** @description The interval's half-width relative to the probability (no unit). Left out, it is 1e-4 for a deterministic method and 1e-2 for simulation. */
            tolerance?: number;
            /**
             * @description `auto` is deterministic where the model allows, and simulates otherwise.
             * @default auto
             * @enum {string}
             */
            method?: "auto" | "numerical" | "simulation";
            /**
             * @description Seed of the simulation (no unit). The same seed gives the same answer.
             * @default 1
             */
            seed?: number;
            /** @description Most paths to simulate for one row (a count). Left out, only the work limit applies. */
            maxPaths?: number;
            /**
             * @description Whether to show the published formulas beside each probability.
             * @default true
             */
            approximations?: boolean;
        };
        /** @description The probability of ruin from one surplus and state. */
        MarkovChainRuinRow: {
            /** @description Initial surplus, in money. */
            surplus: number;
            /** @description Horizon, in periods. Absent where it is for ever. */
            periods?: number;
            /** @description State of the chain at time 0, as an index into `rates` from 0. The first period earns the rate of the next state. */
            initialState: number;
            /** @description Probability of ruin, a surplus strictly below zero (no unit). */
            probability: number;
            /** @description Where the true probability lies. */
            interval: components["schemas"]["Interval"];
            /** @description Name of the method that gave this row. */
            method: string;
            /** @description The published formulas that apply, unless switched off. */
            approximations?: components["schemas"]["Approximation"][];
        };
        /** @description What the model comes to. */
        MarkovChainSummary: {
            /** @description Mean claims of one period, in money. Null if infinite. */
            meanClaim: number | null;
            /** @description Mean premium of one period, in money. Null if infinite. */
            meanPremium: number | null;
            /** @description `meanPremium` over `meanClaim`, less 1 (no unit). Null if either is infinite or no claims are expected. */
            loading: number | null;
            /**
             * @description Class of the claim tail: `bounded` has a largest claim, `light` has exponential moments, `regularly-varying` falls as a power, and `subexponential` is heavy but falls faster than any power.
             * @enum {string}
             */
            tail: "bounded" | "light" | "subexponential" | "regularly-varying";
            /** @description The power β of a regularly varying claim tail (no unit), else null. */
            tailIndex: number | null;
            /** @description Long-run share of periods in each state (no unit). Null where it depends on the initial state. */
            stationaryDistribution: number[] | null;
            /** @description Long-run mean of ln(1 + rate), per period. Null where `stationaryDistribution` is null. */
            meanLogReturn: number | null;
            /** @description An R with ruin probability at most exp(-R surplus) for every state and horizon, per unit of money. Null for heavy tails, a negative rate, or a premium that does not cover the mean claims. */
            adjustmentCoefficient: number | null;
            /** @description The least k > 0 at which transition times diag((1 + rate)^-k) has spectral radius 1 on a class of states (no unit). Negative rates keep ultimate ruin from falling faster than surplus^-k. Null where there is none. */
            powerLawExponent: number | null;
            /** @description For each initial state, whether ruin is certain in the long run, whatever the surplus. */
            certainRuin: boolean[];
            /** @description Dₙ for each distinct horizon asked for, rising (no unit). Null unless the claim tail is regularly varying. */
            hienCoefficients: components["schemas"]["HienCoefficients"][] | null;
            /** @description Limit of Dₙ for each initial state (no unit). Null unless the claim tail is regularly varying. */
            hienLimit: (number | null)[] | null;
        };
        /** @description One distribution of a mixture, with its probability. */
        MixtureComponent: {
            /** @description Probability of this component (no unit). The weights add up to 1. */
            weight: number;
            /** @description The component. */
            distribution: components["schemas"]["Distribution"];
        };
        /** @description One of several distributions, drawn at random. */
        MixtureDistribution: {
            /**
             * @description Always `mixture`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "mixture";
            /** @description The distributions and their weights. */
            components: components["schemas"]["MixtureComponent"][];
        };
        /** @description What lies behind the arrival rate. */
        ObservedArrivals: {
            /** @description How long claims were recorded, in years of 365.25 days. */
            years: number;
            /** @description Standard error of `arrivalRate` if arrivals are Poisson, in claims per year. */
            standardError: number;
            /** @description First day of the period, as 2020-01-01. */
            from?: string;
            /** @description Last day of the period, as 2024-12-31. */
            to?: string;
            /** @description Claims in each calendar year, given dates. */
            byYear?: components["schemas"]["YearCount"][];
            /** @description The test of the counts, where there are enough dates for it. */
            dispersion?: components["schemas"]["Dispersion"];
        };
        /** @description Pareto type I, from `min`: tail (x / min)^-shape. */
        Pareto1Distribution: {
            /**
             * @description Always `pareto1`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "pareto1";
            /** @description Tail index (no unit). The mean is finite above 1, the variance above 2. */
            shape: number;
            /** @description Smallest value, in the quantity's unit (money or time). */
            min: number;
        };
        /** @description Sample paths, small enough to plot. */
        PathsAnswer: {
            /** @description The paths. */
            paths: components["schemas"]["SamplePath"][];
            /**
             * @description `none`: paths of the model as it is. `exact`: independent draws from its law given ruin. `weighted`: ruined paths from importance sampling, which follow that law when each counts by its `weight`. `resampled`: equally likely paths picked from many weighted ones, which follow it more closely the larger `effectiveSampleSize` is.
             * @enum {string}
             */
            conditioning: "none" | "exact" | "weighted" | "resampled";
            /** @description How many exact draws the weighted paths are worth (a count). Only with `weighted` and `resampled`. */
            effectiveSampleSize?: number;
            /** @description Things to know before relying on the answer. */
            warnings: components["schemas"]["Warning"][];
            /** @description Changes whenever the numerics do. */
            engineVersion: string;
        };
        /** @description Asks for `paths/finite-time`. */
        PathsFiniteTimeItem: {
            /**
             * @description Always `paths/finite-time`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "paths/finite-time";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["FiniteTimePathsRequest"];
            /** @description Your own name for the item, repeated beside its result. */
            label?: string;
        };
        /** @description Asks for `paths/finite-time`. */
        PathsFiniteTimeJob: {
            /**
             * @description Always `paths/finite-time`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "paths/finite-time";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["FiniteTimePathsRequest"];
        };
        /** @description Asks for `paths/markov-chain`. */
        PathsMarkovChainItem: {
            /**
             * @description Always `paths/markov-chain`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "paths/markov-chain";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["MarkovChainPathsRequest"];
            /** @description Your own name for the item, repeated beside its result. */
            label?: string;
        };
        /** @description Asks for `paths/markov-chain`. */
        PathsMarkovChainJob: {
            /**
             * @description Always `paths/markov-chain`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "paths/markov-chain";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["MarkovChainPathsRequest"];
        };
        /** @description Asks for `paths/random-horizon`. */
        PathsRandomHorizonItem: {
            /**
             * @description Always `paths/random-horizon`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "paths/random-horizon";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["RandomHorizonPathsRequest"];
            /** @description Your own name for the item, repeated beside its result. */
            label?: string;
        };
        /** @description Asks for `paths/random-horizon`. */
        PathsRandomHorizonJob: {
            /**
             * @description Always `paths/random-horizon`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "paths/random-horizon";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["RandomHorizonPathsRequest"];
        };
        /** @description Asks for `paths/ultimate`. */
        PathsUltimateItem: {
            /**
             * @description Always `paths/ultimate`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "paths/ultimate";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["UltimatePathsRequest"];
            /** @description Your own name for the item, repeated beside its result. */
            label?: string;
        };
        /** @description Asks for `paths/ultimate`. */
        PathsUltimateJob: {
            /**
             * @description Always `paths/ultimate`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "paths/ultimate";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["UltimatePathsRequest"];
        };
        /** @description Time until a Markov chain leaves its phases. */
        PhaseTypeDistribution: {
            /**
             * @description Always `phase-type`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "phase-type";
            /** @description Probability of starting in each phase (no unit). */
            initial: number[];
            /** @description Square sub-generator, per unit of the quantity: a negative diagonal, nothing else negative, no row sum above 0. */
            rates: number[][];
        };
        /** @description Claims arrive independently at a steady rate. */
        PoissonArrivals: {
            /**
             * @description Always `poisson`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "poisson";
            /** @description Expected claims per unit of time. */
            rate: number;
        };
        /** @description How premium comes in, before reinsurance. */
        Premium: components["schemas"]["ConstantPremium"] | components["schemas"]["LoadingPremium"] | components["schemas"]["SteppedPremium"] | components["schemas"]["CompoundPoissonPremium"];
        /** @description The premium rate from one level of surplus up to the next step. */
        PremiumStep: {
            /** @description Surplus from which this rate applies, in money. The first step is from 0. */
            from: number;
            /** @description Premium, in money per unit of time. */
            rate: number;
        };
        /** @description An error, in the form of RFC 9457. */
        Problem: {
            /** @description The kind of problem as a URI: `urn:lundberg:problem:` followed by `code`. */
            type: string;
            /** @description The kind of problem, in words. */
            title: string;
            /** @description The HTTP status. */
            status: number;
            /** @description Stable name of the kind of problem, such as `invalid-request`. */
            code: string;
            /** @description The cause and what to do, in words. */
            detail: string;
            /** @description The fields at fault. Empty where no field is. */
            errors: components["schemas"]["FieldError"][];
        };
        /** @description One claim against the fit, for a QQ plot and a plot of the tails. */
        QqPoint: {
            /** @description The claim, in money. */
            observed: number;
            /** @description The fit's quantile at `observedTail`, in money. Null if too large for a number. */
            fitted: number | null;
            /** @description Share of the claims above this one, counting half of its ties (no unit). */
            observedTail: number;
            /** @description The fit's probability of a claim above this one (no unit). */
            fittedTail: number;
        };
        /** @description The insurer keeps a fixed share of each claim. */
        QuotaShare: {
            /**
             * @description Always `quota-share`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "quota-share";
            /** @description Share of each claim that the insurer keeps (no unit). */
            retained: number;
            /** @description The reinsurer's loading (no unit): it takes (1 + loading) times the expected ceded claims. */
            loading: number;
        };
        /** @description Asks for paths up to a random horizon. */
        RandomHorizonPathsRequest: {
            /** @description The insurer. */
            model: components["schemas"]["RiskModel"];
            /** @description Initial surplus, in money. */
            surplus: number;
            /**
             * @description Paths to draw (a count).
             * @default 10
             */
            count?: number;
            /**
             * @description Whether to draw only paths that are ruined, however rare they are.
             * @default false
             */
            givenRuin?: boolean;
            /**
             * @description Most points in one path (a count). A longer path is thinned, keeping its highs and lows.
             * @default 500
             */
            maxPoints?: number;
            /**
             * @description Seed of the simulation (no unit). The same seed gives the same answer.
             * @default 1
             */
            seed?: number;
            /** @description Where a path ends unless it is ruined first, in units of time. Each path draws its own. */
            horizon: components["schemas"]["Distribution"];
        };
        /** @description A treaty that takes a part of each claim for a steady premium. */
        Reinsurance: components["schemas"]["QuotaShare"] | components["schemas"]["ExcessOfLoss"];
        /** @description The waits between claims are independent; the first starts at time 0. */
        RenewalArrivals: {
            /**
             * @description Always `renewal`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "renewal";
            /** @description Time from one claim to the next, in units of time. */
            waiting: components["schemas"]["Distribution"];
        };
        /** @description An insurer: its claims, their timing, its premium and its interest. */
        RiskModel: {
            /** @description Size of one claim, in money. */
            claims: components["schemas"]["Distribution"];
            /** @description When claims happen. */
            arrivals: components["schemas"]["Arrivals"];
            /** @description How premium comes in, before reinsurance. */
            premium: components["schemas"]["Premium"];
            /**
             * @description Force of interest earned on the surplus, per unit of time: ln(1 + i) for a yearly rate i.
             * @default 0
             */
            interestForce?: number;
            /** @description A treaty. Every result is then net of it. */
            reinsurance?: components["schemas"]["Reinsurance"];
        };
        /** @description What the model comes to. Under a treaty, claims and loading are net of it. */
        RiskSummary: {
            /** @description Premium net of reinsurance, in money per unit of time: the mean for random payments, the last step for a stepped one. Null if infinite. */
            premiumRate: number | null;
            /** @description Premium before reinsurance, in money per unit of time. Only with a treaty; null if infinite. */
            grossPremiumRate?: number | null;
            /** @description The reinsurer's premium, in money per unit of time. Only with a treaty. */
            cededPremiumRate?: number;
            /** @description Gross less ceded premium, in money per unit of time. Only with a treaty; null if infinite. */
            netPremiumRate?: number | null;
            /** @description `premiumRate` over the expected claims, less 1 (no unit). Null if either is infinite or no claims are expected. */
            loading: number | null;
            /** @description Mean claim, in money. Null if infinite. */
            meanClaim: number | null;
            /** @description Claims per unit of time in the long run. Null if the mean wait is infinite. */
            claimRate: number | null;
            /**
             * @description Class of the claim tail: `bounded` has a largest claim, `light` has exponential moments, `regularly-varying` falls as a power, and `subexponential` is heavy but falls faster than any power.
             * @enum {string}
             */
            tail: "bounded" | "light" | "subexponential" | "regularly-varying";
            /** @description The power α of a regularly varying tail (no unit), else null. */
            tailIndex: number | null;
            /** @description Lundberg's exponent R at `premiumRate`, ignoring interest, per unit of money. Null where none exists. */
            adjustmentCoefficient: number | null;
        };
        /** @description Asks for `ruin/markov-chain`. */
        RuinMarkovChainItem: {
            /**
             * @description Always `ruin/markov-chain`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "ruin/markov-chain";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["MarkovChainRuinRequest"];
            /** @description Your own name for the item, repeated beside its result. */
            label?: string;
        };
        /** @description Asks for `ruin/markov-chain`. */
        RuinMarkovChainJob: {
            /**
             * @description Always `ruin/markov-chain`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "ruin/markov-chain";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["MarkovChainRuinRequest"];
        };
        /** @description Asks for `ruin/ultimate`. */
        RuinUltimateItem: {
            /**
             * @description Always `ruin/ultimate`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "ruin/ultimate";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["UltimateRuinRequest"];
            /** @description Your own name for the item, repeated beside its result. */
            label?: string;
        };
        /** @description Asks for `ruin/ultimate`. */
        RuinUltimateJob: {
            /**
             * @description Always `ruin/ultimate`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            operation: "ruin/ultimate";
            /** @description The body that the operation's own route takes. */
            request: components["schemas"]["UltimateRuinRequest"];
        };
        /** @description The estimate so far of the row furthest from its tolerance. */
        RunningEstimate: {
            /** @description Probability of ruin (no unit). */
            probability: number;
            /** @description Lower end of its interval (no unit). */
            lower: number;
            /** @description Upper end of its interval (no unit). */
            upper: number;
        };
        /** @description One path, as columns of equal length. */
        SamplePath: {
            /** @description Time of each point, in units of time. A jump has two points at one time: before it and after it. */
            time: number[];
            /** @description Surplus at each point, in money. */
            surplus: number[];
            /** @description Claims paid up to each point, in money. */
            claims: number[];
            /** @description Premium received up to each point, in money. Interest is not included. */
            premium: number[];
            /** @description Whether the path ends in ruin. */
            ruined: boolean;
            /** @description Time of ruin, in units of time. Null if the path is not ruined. */
            ruinTime: number | null;
            /** @description Whether points were left out to keep within `maxPoints`. */
            thinned: boolean;
            /** @description Share of this path in the conditional law (no unit). Only where `conditioning` is `weighted`. */
            weight?: number;
        };
        /** @description A family that cannot be fitted to these claims. */
        SkippedFamily: {
            /**
             * @description The family.
             * @enum {string}
             */
            family: "exponential" | "gamma" | "erlang" | "weibull" | "lognormal" | "lomax" | "pareto1" | "generalized-pareto" | "burr" | "loggamma" | "inverse-gaussian" | "benktander1" | "benktander2" | "uniform" | "constant";
            /** @description Why not, in words. */
            reason: string;
        };
        /** @description A column of the file. */
        SourceColumn: {
            /** @description Its letter, as in a spreadsheet. */
            letter: string;
            /** @description Its heading, if it has one. */
            heading?: string;
        };
        /** @description One distribution up to a threshold, another above it. */
        SplicedDistribution: {
            /**
             * @description Always `spliced`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "spliced";
            /** @description Used up to and including the threshold, conditioned on lying there. */
            body: components["schemas"]["Distribution"];
            /** @description Used above the threshold, conditioned on lying there. It is not shifted. */
            tail: components["schemas"]["Distribution"];
            /** @description Where the tail takes over, in the quantity's unit (money or time). */
            threshold: number;
            /** @description Probability of a value above the threshold (no unit). */
            tailWeight: number;
        };
        /** @description A premium rate that depends on the current surplus. */
        SteppedPremium: {
            /**
             * @description Always `stepped`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "stepped";
            /** @description The steps, in rising order of `from`. */
            steps: components["schemas"]["PremiumStep"][];
        };
        /** @description The claims themselves up to a threshold, and a generalized Pareto tail above it. The likelihood, the statistics and `qq` are those of the claims above the threshold, so they do not compare with `fits`. */
        TailFit: {
            /** @description Where the tail starts, in money. */
            threshold: number;
            /** @description Claims above the threshold (a count). */
            count: number;
            /** @description Shape ξ of the tail (no unit). The tail index is 1 / ξ. */
            shape: number;
            /** @description Scale of the tail, in money. */
            scale: number;
            /** @description Body and tail together: a claim as it is recorded, in money. */
            distribution: components["schemas"]["Distribution"];
            /** @description The estimates, with their standard errors. */
            parameters: components["schemas"]["FittedParameter"][];
            /** @description Mean of `distribution`, in money. Null if infinite. */
            mean: number | null;
            /** @description Log-likelihood, with densities per unit of money. */
            logLikelihood: number;
            /** @description Largest distance between the fitted and the observed distribution (no unit). */
            kolmogorovSmirnov: number;
            /** @description The statistic A², which weighs the tails more (no unit). Null if infinite. */
            andersonDarling: number | null;
            /** @description Whether the fit ran to the edge of its family. `warnings` says which. */
            atBoundary: boolean;
            /** @description Things to know before using this fit. */
            warnings: components["schemas"]["Warning"][];
            /** @description Up to 60 claims, rising, and closer together in the tail. */
            qq: components["schemas"]["QqPoint"][];
        };
        /** @description A point of the Hill plot and of the mean-excess plot. */
        ThresholdPoint: {
            /** @description A candidate for `tailThreshold`, in money. */
            threshold: number;
            /** @description Claims above it (a count). */
            count: number;
            /** @description Hill's estimate of the shape ξ (no unit). Null if all those claims are censored. */
            hill: number | null;
            /** @description Standard error of `hill` (no unit). */
            hillStandardError: number | null;
            /** @description Mean of the recorded claims above the threshold, less the threshold, in money. */
            meanExcess: number;
            /** @description Standard error of `meanExcess`, in money. */
            meanExcessStandardError: number;
        };
        /** @description A distribution conditioned on lying in a range. */
        TruncatedDistribution: {
            /**
             * @description Always `truncated`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "truncated";
            /** @description The distribution before truncation. */
            distribution: components["schemas"]["Distribution"];
            /** @description Smallest value kept, in the quantity's unit (money or time). */
            min?: number;
            /** @description Largest value kept, in the quantity's unit (money or time). */
            max?: number;
        };
        /** @description Asks for paths of an insurer with no horizon. */
        UltimatePathsRequest: {
            /** @description The insurer. */
            model: components["schemas"]["RiskModel"];
            /** @description Initial surplus, in money. */
            surplus: number;
            /**
             * @description Paths to draw (a count).
             * @default 10
             */
            count?: number;
            /**
             * @description Whether to draw only paths that are ruined, however rare they are.
             * @default false
             */
            givenRuin?: boolean;
            /**
             * @description Most points in one path (a count). A longer path is thinned, keeping its highs and lows.
             * @default 500
             */
            maxPoints?: number;
            /**
             * @description Seed of the simulation (no unit). The same seed gives the same answer.
             * @default 1
             */
            seed?: number;
            /** @description How long to follow a path that is not ruined, in units of time. Left out, it is the time of about 200 claims. With `givenRuin` it is not used: every path runs until its ruin, however late. */
            horizon?: number;
        };
        /** @description The ultimate ruin curve. */
        UltimateRuinAnswer: {
            /** @description One row for each surplus, in the request's order. */
            results: components["schemas"]["UltimateRuinRow"][];
            /** @description What the model comes to. */
            summary: components["schemas"]["RiskSummary"];
            /** @description Whether every interval meets the tolerance. */
            converged: boolean;
            /** @description Things to know before relying on the answer. */
            warnings: components["schemas"]["Warning"][];
            /** @description Changes whenever the numerics do. */
            engineVersion: string;
        };
        /** @description Asks for the probability of ever being ruined. */
        UltimateRuinRequest: {
            /** @description The insurer. */
            model: components["schemas"]["RiskModel"];
            /** @description Initial surpluses, in money. */
            surplus: number[];
            /** @description The interval's half-width relative to the probability (no unit). Left out, it is 1e-4 for a deterministic method and 1e-2 for simulation. */
            tolerance?: number;
            /**
             * @description `auto` is deterministic where the model allows, and simulates otherwise.
             * @default auto
             * @enum {string}
             */
            method?: "auto" | "numerical" | "simulation";
            /**
             * @description Seed of the simulation (no unit). The same seed gives the same answer.
             * @default 1
             */
            seed?: number;
            /** @description Most paths to simulate for one row (a count). Left out, only the work limit applies. */
            maxPaths?: number;
            /**
             * @description Whether to show the published formulas beside each probability.
             * @default true
             */
            approximations?: boolean;
        };
        /** @description The probability of ever being ruined, from one surplus. */
        UltimateRuinRow: {
            /** @description Initial surplus, in money. */
            surplus: number;
            /** @description Probability of ruin, a surplus strictly below zero (no unit). */
            probability: number;
            /** @description Where the true probability lies. */
            interval: components["schemas"]["Interval"];
            /** @description Name of the method that gave this row. */
            method: string;
            /** @description The published formulas that apply, unless switched off. */
            approximations?: components["schemas"]["Approximation"][];
        };
        /** @description Uniform between `min` and `max`. */
        UniformDistribution: {
            /**
             * @description Always `uniform`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "uniform";
            /** @description Smallest value, in the quantity's unit (money or time). */
            min: number;
            /** @description Largest value, in the quantity's unit (money or time). */
            max: number;
        };
        /** @description Something to know before relying on the answer. */
        Warning: {
            /** @description Stable name of the cause, such as `certain-ruin` or `not-converged`. */
            code: string;
            /** @description The cause and what to do, in words. */
            message: string;
        };
        /** @description Tail exp(-(x / scale)^shape); heavy for a shape below 1. */
        WeibullDistribution: {
            /**
             * @description Always `weibull`. (enum property replaced by openapi-typescript)
             * @enum {string}
             */
            type: "weibull";
            /** @description Shape (no unit). */
            shape: number;
            /** @description Scale, in the quantity's unit (money or time). */
            scale: number;
        };
        /** @description The claims of one calendar year. */
        YearCount: {
            /** @description The year. */
            year: number;
            /** @description Claims dated in it (a count). */
            count: number;
            /** @description How much of it was observed, in days. */
            days: number;
        };
    };
    responses: {
        /** @description The request has the wrong shape. */
        InvalidRequest: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["Problem"];
            };
        };
        /** @description The service has API keys, and the request carries none of them. */
        Unauthorized: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["Problem"];
            };
        };
        /** @description There is no such job, or it belongs to another key, or it has expired. */
        NotFound: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["Problem"];
            };
        };
        /** @description The batch is still queued or running. */
        BatchUnfinished: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["Problem"];
            };
        };
        /** @description The body is over the size limit. */
        BodyTooLarge: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["Problem"];
            };
        };
        /** @description The route does not take this Content-Type. */
        UnsupportedMediaType: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["Problem"];
            };
        };
        /** @description The model makes no sense, or passes a documented limit. */
        Unprocessable: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["Problem"];
            };
        };
        /** @description The caller is over the rate limit. */
        RateLimited: {
            headers: {
                /** @description Seconds to wait before trying again. */
                "Retry-After"?: number;
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["Problem"];
            };
        };
        /** @description A queue is full, or the job store or a worker has failed. Try again. */
        Unavailable: {
            headers: {
                /** @description Seconds to wait before trying again. */
                "Retry-After"?: number;
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["Problem"];
            };
        };
    };
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    ruinUltimate: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UltimateRuinRequest"];
            };
        };
        responses: {
            /** @description The ultimate ruin curve. */
            200: {
                headers: {
                    /** @description Whether the answer came from the cache (RFC 9211). */
                    "Cache-Status"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["UltimateRuinAnswer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            413: components["responses"]["BodyTooLarge"];
            415: components["responses"]["UnsupportedMediaType"];
            422: components["responses"]["Unprocessable"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    ruinMarkovChain: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["MarkovChainRuinRequest"];
            };
        };
        responses: {
            /** @description Ruin probabilities under Markov interest. */
            200: {
                headers: {
                    /** @description Whether the answer came from the cache (RFC 9211). */
                    "Cache-Status"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["MarkovChainRuinAnswer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            413: components["responses"]["BodyTooLarge"];
            415: components["responses"]["UnsupportedMediaType"];
            422: components["responses"]["Unprocessable"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    pathsMarkovChain: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["MarkovChainPathsRequest"];
            };
        };
        responses: {
            /** @description Sample paths, small enough to plot. */
            200: {
                headers: {
                    /** @description Whether the answer came from the cache (RFC 9211). */
                    "Cache-Status"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["MarkovChainPathsAnswer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            413: components["responses"]["BodyTooLarge"];
            415: components["responses"]["UnsupportedMediaType"];
            422: components["responses"]["Unprocessable"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    pathsUltimate: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UltimatePathsRequest"];
            };
        };
        responses: {
            /** @description Sample paths, small enough to plot. */
            200: {
                headers: {
                    /** @description Whether the answer came from the cache (RFC 9211). */
                    "Cache-Status"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PathsAnswer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            413: components["responses"]["BodyTooLarge"];
            415: components["responses"]["UnsupportedMediaType"];
            422: components["responses"]["Unprocessable"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    pathsFiniteTime: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["FiniteTimePathsRequest"];
            };
        };
        responses: {
            /** @description Sample paths, small enough to plot. */
            200: {
                headers: {
                    /** @description Whether the answer came from the cache (RFC 9211). */
                    "Cache-Status"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PathsAnswer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            413: components["responses"]["BodyTooLarge"];
            415: components["responses"]["UnsupportedMediaType"];
            422: components["responses"]["Unprocessable"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    pathsRandomHorizon: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RandomHorizonPathsRequest"];
            };
        };
        responses: {
            /** @description Sample paths, small enough to plot. */
            200: {
                headers: {
                    /** @description Whether the answer came from the cache (RFC 9211). */
                    "Cache-Status"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PathsAnswer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            413: components["responses"]["BodyTooLarge"];
            415: components["responses"]["UnsupportedMediaType"];
            422: components["responses"]["Unprocessable"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    fit: {
        parameters: {
            query?: {
                /** @description The column of claim amounts: its heading, its letter (`B`) or its number from 1. Left out, it is found. Only with a file as the body. */
                amountColumn?: string;
                /** @description The column of claim dates: its heading, its letter (`B`) or its number from 1, or `none`. Left out, it is found. Only with a file as the body. */
                dateColumn?: string;
                /** @description The column of each claim's policy limit: its heading, its letter (`B`) or its number from 1. An empty cell means no limit. Only with a file as the body. */
                policyLimitColumn?: string;
                /** @description The workbook's sheet: its name or its number from 1. Left out, it is found. Only with a file as the body. */
                sheet?: string;
                /** @description Number of the line or row that holds the headings, or 0 if there are none. Left out, it is found. Only with a file as the body. */
                headerLine?: number;
                /** @description What separates the fields of a text file; `none` for a single column. Left out, it is found. Only with a file as the body. */
                delimiter?: "comma" | "semicolon" | "tab" | "pipe" | "space" | "none";
                /** @description `point` for 1,234.5 and `comma` for 1.234,5. Needed only where no amount in the file shows it. Only with a file as the body. */
                decimalSeparator?: "point" | "comma";
                /** @description Encoding of a text file without a byte-order mark, such as `windows-1251` or `shift_jis`. Only with a file as the body. */
                encoding?: string;
                /** @description Order of day, month and year in dates such as 03/04/2020. Needed only where no date shows it. Only with a file as the body. */
                dateOrder?: "dmy" | "mdy" | "ymd";
                /** @description Claims below this amount were never recorded (left truncation), in money. Amounts are whole losses, not the excess over it. Rows below it are left out. Only with a file as the body. */
                reportingThreshold?: number;
                /** @description A claim of this amount or more is only known to have reached it (right censoring), in money. Only with a file as the body. */
                policyLimit?: number;
                /** @description Where the generalized Pareto tail starts, in money. Left out, it is set by the number of claims. Only with a file as the body. */
                tailThreshold?: number;
                /** @description The families to fit. Left out, all are tried. Only with a file as the body. */
                families?: ("exponential" | "gamma" | "erlang" | "weibull" | "lognormal" | "lomax" | "pareto1" | "generalized-pareto" | "burr" | "loggamma" | "inverse-gaussian" | "benktander1" | "benktander2" | "uniform" | "constant")[];
                /** @description First day on which claims were recorded, as 2020-01-01. Left out, that of the first claim. Only with a file as the body. */
                observedFrom?: string;
                /** @description Last day on which claims were recorded, as 2024-12-31. Left out, that of the last claim. Only with a file as the body. */
                observedTo?: string;
                /** @description How long claims were recorded, in years. Gives the arrival rate without dates, or overrides them. Only with a file as the body. */
                observedYears?: number;
                /** @description Safety loading of the premium in the ready `model` (no unit). Only with a file as the body. */
                loading?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["FitRequest"];
                "text/csv": string;
                "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": string;
            };
        };
        responses: {
            /** @description Distributions fitted to claims, and a model made of the best. */
            200: {
                headers: {
                    /** @description Whether the answer came from the cache (RFC 9211). */
                    "Cache-Status"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["FitAnswer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            413: components["responses"]["BodyTooLarge"];
            415: components["responses"]["UnsupportedMediaType"];
            422: components["responses"]["Unprocessable"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    createJob: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of your own. The same body under the same key gives the same job, so a retry is safe. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["JobRequest"];
            };
        };
        responses: {
            /** @description The job is stored, and will finish even if the service is restarted. */
            202: {
                headers: {
                    /** @description The job's path. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            413: components["responses"]["BodyTooLarge"];
            415: components["responses"]["UnsupportedMediaType"];
            422: components["responses"]["Unprocessable"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    getJob: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The job's `id`. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The job. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            401: components["responses"]["Unauthorized"];
            404: components["responses"]["NotFound"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    cancelJob: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The job's `id`. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The job. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            401: components["responses"]["Unauthorized"];
            404: components["responses"]["NotFound"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    getJobEvents: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The job's `id`. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The events. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/event-stream": string;
                };
            };
            401: components["responses"]["Unauthorized"];
            404: components["responses"]["NotFound"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    createBatch: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of your own. The same body under the same key gives the same job, so a retry is safe. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["BatchRequest"];
            };
        };
        responses: {
            /** @description The job is stored, and will finish even if the service is restarted. */
            202: {
                headers: {
                    /** @description The job's path. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            413: components["responses"]["BodyTooLarge"];
            415: components["responses"]["UnsupportedMediaType"];
            422: components["responses"]["Unprocessable"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    getBatchResults: {
        parameters: {
            query?: {
                /** @description Items to skip (a count). */
                offset?: number;
                /** @description Most items on the page (a count). A page of very large results has fewer. */
                limit?: number;
            };
            header?: never;
            path: {
                /** @description The job's `id`. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The page. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BatchPage"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            404: components["responses"]["NotFound"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    getBatchCsv: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The job's `id`. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The table. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/csv": string;
                };
            };
            401: components["responses"]["Unauthorized"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["BatchUnfinished"];
            429: components["responses"]["RateLimited"];
            503: components["responses"]["Unavailable"];
        };
    };
    getHealth: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The probe passes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Health"];
                };
            };
        };
    };
    getReadiness: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The probe passes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Health"];
                };
            };
            503: components["responses"]["Unavailable"];
        };
    };
    getMetrics: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Prometheus's text format. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
        };
    };
}
