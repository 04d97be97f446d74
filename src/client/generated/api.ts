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
        Answer: components["schemas"]["UltimateRuinAnswer"];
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
        BatchItem: components["schemas"]["RuinUltimateItem"];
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
        JobRequest: components["schemas"]["RuinUltimateJob"];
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
