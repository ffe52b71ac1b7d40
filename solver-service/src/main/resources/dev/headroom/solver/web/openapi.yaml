openapi: 3.1.0
info:
  title: Headroom
  version: "1"
  description: >-
    Times are seconds, rates are per second and instants are RFC 3339 in UTC. A load is a multiple of the current
    traffic at the same mix. What has no bound or is not known is null. Later releases may add fields.
    Any route but the probes may refuse with 401 for want of its token, or with 403 for a request from another site or,
    where it has no token, from beyond loopback.
  license: {name: Apache-2.0, identifier: Apache-2.0}
security: [{}, {bearer: []}, {basic: []}]
paths:
  /:
    get:
      summary: The dashboard
      responses: {"200": {description: A page, content: {text/html: {}}}}
  /dashboard.css:
    get:
      summary: The dashboard's styles
      responses: {"200": {description: A style sheet, content: {text/css: {}}}}
  /dashboard.js:
    get:
      summary: The dashboard's script
      responses: {"200": {description: A script, content: {text/javascript: {}}}}
  /runbooks/{name}:
    get:
      summary: An alert's runbook, such as CapacityDrop.md
      parameters: [{name: name, in: path, required: true, schema: {type: string}}]
      responses:
        "200": {description: Markdown, content: {text/plain: {}}}
        "404": {description: No alert has that name, content: {application/json: {}}}
  /icon.svg:
    get:
      summary: The dashboard's icon
      responses: {"200": {description: An image, content: {image/svg+xml: {}}}}
  /metrics:
    get:
      summary: Every system's answers and Headroom's own health, for Prometheus
      parameters:
        - {name: "name[]", in: query, description: Only the metrics of these names, schema: {type: array, items: {type: string}}}
      responses: {"200": {description: The Prometheus text format, content: {text/plain: {}}}}
  /healthz:
    get:
      summary: Whether the process is alive
      security: []
      responses:
        "200": {description: Alive, content: {text/plain: {}}}
  /readyz:
    get:
      summary: Whether this instance can answer
      security: []
      responses:
        "200": {description: Ready, content: {text/plain: {}}}
        "503": {description: Why it is not ready, content: {text/plain: {}}}
  /api/v1/openapi.yaml:
    get:
      summary: This description
      responses: {"200": {description: OpenAPI 3.1, content: {application/yaml: {}}}}
  /api/v1/systems:
    get:
      summary: Every system in brief, least headroom first
      responses:
        "200": {description: The fleet, content: {application/json: {schema: {$ref: "#/components/schemas/Overview"}}}}
  /api/v1/systems/{name}:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      summary: All that is known of one system
      responses:
        "200": {description: The system, content: {application/json: {schema: {$ref: "#/components/schemas/System"}}}}
        "404": {$ref: "#/components/responses/Unknown"}
        "503": {$ref: "#/components/responses/Refused", description: Another instance solves this system and Kafka does not answer}
  /api/v1/systems/{name}/model:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      summary: The baseline as a model file, at the current load
      responses:
        "200": {description: "YAML, or JSON where Accept names it", content: {application/yaml: {}, application/json: {schema: {type: object}}}}
        "404": {$ref: "#/components/responses/Unknown"}
        "503": {$ref: "#/components/responses/Refused", description: Another instance solves this system and Kafka does not answer}
        "409": {$ref: "#/components/responses/NoBaseline"}
  /api/v1/systems/{name}/difference:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      summary: What changed between two baselines
      parameters:
        - {name: from, in: query, description: A revision in the system's history; by default the one before the last, schema: {type: integer}}
        - {name: to, in: query, description: By default the last, schema: {type: integer}}
      responses:
        "200": {description: The difference, content: {application/json: {schema: {$ref: "#/components/schemas/Difference"}}}}
        "404": {$ref: "#/components/responses/Unknown"}
        "503": {$ref: "#/components/responses/Refused", description: Another instance solves this system and Kafka does not answer}
        "409": {$ref: "#/components/responses/NoBaseline"}
  /api/v1/systems/{name}/what-if:
    parameters: [{$ref: "#/components/parameters/name"}]
    post:
      summary: The system before and after some changes. Nothing is stored, so the read token is enough
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Question"}}}}
      responses:
        "200":
          description: The answer; a sweep is CSV where Accept names text/csv
          content: {application/json: {schema: {$ref: "#/components/schemas/Answer"}}, text/csv: {}}
        "400": {$ref: "#/components/responses/Refused", description: What is wrong with the question}
        "404": {$ref: "#/components/responses/Unknown"}
        "409": {$ref: "#/components/responses/NoBaseline"}
        "413": {$ref: "#/components/responses/Refused", description: The body is over 64 KiB}
        "422": {$ref: "#/components/responses/Refused", description: The answer took over 10 seconds}
        "503": {$ref: "#/components/responses/Refused", description: Four what-ifs are being answered already}
  /api/v1/write:
    post:
      summary: Prometheus remote write 1.0 and 2.0. Needs the write token
      requestBody: {required: true, content: {application/x-protobuf: {}}}
      responses:
        "204": {description: Kafka has acknowledged the selected samples}
        "400": {$ref: "#/components/responses/Refused", description: "It cannot be read, or some samples were refused and the rest written"}
        "413": {$ref: "#/components/responses/Refused", description: The request is too large}
        "415": {$ref: "#/components/responses/Refused", description: The content type names neither version}
        "503": {$ref: "#/components/responses/Refused", description: Overloaded or not ready; send it again}
  /v1/metrics:
    post:
      summary: OTLP metrics over HTTP, gzipped or not. Needs the write token
      requestBody: {required: true, content: {application/x-protobuf: {}, application/json: {}}}
      responses:
        "200":
          description: Kafka has acknowledged the selected samples. Any that were refused are counted as a partial success
          content: {application/x-protobuf: {}, application/json: {}}
        "400": {$ref: "#/components/responses/Refused", description: The request cannot be read}
        "413": {$ref: "#/components/responses/Refused", description: The request is too large}
        "503": {$ref: "#/components/responses/Refused", description: Overloaded or not ready; send it again}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: "Where tokens are set, a request without the right one gets 401"}
    basic: {type: http, scheme: basic, description: The token is the password}
  parameters:
    name: {name: name, in: path, required: true, description: The system, schema: {type: string}}
  responses:
    Refused: {description: Why not, content: {application/json: {schema: {$ref: "#/components/schemas/Problems"}}}}
    Unknown: {description: No such system or revision, content: {application/json: {schema: {$ref: "#/components/schemas/Problems"}}}}
    NoBaseline: {description: What is missing for an answer, content: {application/json: {schema: {$ref: "#/components/schemas/Problems"}}}}
  schemas:
    Problems:
      type: object
      properties: {version: {const: 1}, problems: {type: array, items: {type: string}}}
    Estimate:
      description: A value with its 90% interval
      type: [object, "null"]
      properties: {value: {type: number}, low: {type: number}, high: {type: [number, "null"]}}
    Moment:
      description: An instant with its 90% interval
      type: [object, "null"]
      properties: {value: {type: string, format: date-time}, low: {type: string, format: date-time}, high: {type: [string, "null"], format: date-time}}
    Numbers: {type: array, items: {type: number}}
    NumbersByName: {type: object, additionalProperties: {type: number}}
    Status: {enum: [validated, provisional, none]}
    Silent: {type: boolean, description: "Its metrics have stopped, so its status is none and what depends on the load is null or empty"}
    Kind: {enum: [queue, delay, pool, lock, path]}
    AlertName: {enum: [BottleneckShift, SaturationForecast, ObjectiveAtRisk, DemandDrift, BaselineInvalid, MetricsMissing, CapacityDrop]}
    Capacity:
      type: [object, "null"]
      properties:
        throughput: {$ref: "#/components/schemas/Estimate"}
        loadFactor: {$ref: "#/components/schemas/Estimate"}
        current: {type: number, description: The current throughput}
        demonstrated: {type: [number, "null"], description: The highest throughput that was seen served well}
        slowsAt: {$ref: "#/components/schemas/Estimate"}
        doubts: {type: array, description: "The largest sources of doubt, largest first", items: {type: string}}
        nextMeasurement: {type: [string, "null"], description: What would narrow the interval most}
        atMaxReplicas:
          description: With every autoscaler at its maximum; null without one
          type: [object, "null"]
          properties: {throughput: {$ref: "#/components/schemas/Estimate"}, bottleneck: {type: string}}
    Replicas: {type: [object, "null"], properties: {current: {type: integer}, max: {type: [integer, "null"]}}}
    BusyHour:
      description: The busiest hour of the last two weeks, at its own mix and with every autoscaler at its maximum
      type: [object, "null"]
      properties:
        at: {type: string, format: date-time}
        throughput: {type: number}
        loadFactor: {$ref: "#/components/schemas/Estimate"}
        bottleneck: {type: string}
        requiredReplicas: {type: [integer, "null"]}
        withoutOneReplica: {type: [number, "null"], description: The load factor that is left if one replica is lost}
    Overview:
      type: object
      properties:
        version: {const: 1}
        systems:
          type: array
          items:
            type: object
            properties:
              system: {type: string}
              at: {type: string, format: date-time}
              measuredAt: {type: [string, "null"], format: date-time}
              windowSeconds: {type: number}
              headline: {type: string}
              silent: {$ref: "#/components/schemas/Silent"}
              status: {$ref: "#/components/schemas/Status"}
              bottleneck: {type: [string, "null"]}
              capacity: {$ref: "#/components/schemas/Capacity"}
              busyHour: {$ref: "#/components/schemas/BusyHour"}
              replicas: {$ref: "#/components/schemas/Replicas"}
              tightestLimit:
                type: [object, "null"]
                description: The least headroom at the busy hour, which is the system's own or that of a database which it shares
                properties: {system: {type: string}, bottleneck: {type: string}, loadFactor: {type: object}, validated: {type: boolean}}
              saturatesAt: {$ref: "#/components/schemas/Moment"}
              firing: {type: array, items: {$ref: "#/components/schemas/AlertName"}}
    System:
      type: object
      properties:
        version: {const: 1}
        headline: {type: string, description: "The answer, or what is missing for one"}
        remedy: {type: [string, "null"], description: What would relieve the bottleneck}
        system: {type: string}
        at: {type: string, format: date-time, description: The end of the last window}
        measuredAt: {type: [string, "null"], format: date-time, description: The end of the last window in which traffic was measured}
        silent: {$ref: "#/components/schemas/Silent"}
        windowSeconds: {type: number}
        baseline: {$ref: "#/components/schemas/Baseline"}
        bottleneck: {type: [string, "null"]}
        capacity: {$ref: "#/components/schemas/Capacity"}
        resources: {type: array, description: In the order in which they fill, items: {$ref: "#/components/schemas/Resource"}}
        workloads: {type: array, items: {$ref: "#/components/schemas/Workload"}}
        objectives: {type: array, items: {$ref: "#/components/schemas/Objective"}}
        curves:
          type: [object, "null"]
          properties:
            loads: {$ref: "#/components/schemas/Numbers"}
            throughputs: {$ref: "#/components/schemas/Numbers"}
            overall: {$ref: "#/components/schemas/Curve"}
            workloads: {type: object, additionalProperties: {$ref: "#/components/schemas/Curve"}}
            cautions: {type: array, description: "Why the solver's times can be far off, and above what load", items: {type: string}}
        forecast: {$ref: "#/components/schemas/Forecast"}
        score: {type: array, items: {$ref: "#/components/schemas/Verification"}}
        history: {type: array, items: {$ref: "#/components/schemas/Revision"}}
        drifts:
          type: array
          description: Those established in the last window
          items:
            type: object
            properties: {workload: {type: string}, resource: {type: string}, before: {type: number}, after: {type: number}, since: {type: string, format: date-time}}
        missing: {type: array, items: {type: object, properties: {name: {type: string}, reason: {type: string}}}}
        model: {type: [object, "null"], description: The baseline as a model file}
        replicas: {$ref: "#/components/schemas/Replicas"}
        busyHour: {$ref: "#/components/schemas/BusyHour"}
        alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}}
        leftOutNote: {type: [string, "null"], description: "The windows that the baseline does not rest on, in a sentence."}
        scalingNotes: {type: array, description: "What follows from scaling, in words", items: {type: string}}
        sharedLimits:
          type: array
          description: The databases that it shares with other systems, and the load at which each fills
          items: {type: object}
        scaling:
          type: [object, "null"]
          description: Loads are multiples of the busy hour's, and what cannot be known is null
          properties:
            withoutOneNode: {type: [number, "null"], description: The load factor that is left if the node with the most replicas is lost}
            withoutOneZone: {type: [number, "null"], description: The same for a zone}
            cpuTarget: {type: [number, "null"], description: "The autoscaler's target, as a share of the requested CPU"}
            highestCpuTarget: {type: [number, "null"], description: The highest target that keeps the objectives}
            spareCores: {type: [number, "null"], description: The requested cores that the busy hour does not need}
            replicasExceedingConnections: {type: [integer, "null"], description: The fewest replicas whose pools exceed the database's connections}
            memoryFillsAt: {type: [number, "null"], description: The load factor at which a replica reaches its memory limit}
            throttledShare: {type: [number, "null"], description: The share of periods in which the replicas run into their CPU limit}
            databases: {type: array, items: {type: string}}
            consumer:
              type: [object, "null"]
              properties:
                arrivalRate: {type: number}
                lag: {type: number}
                partitions: {type: [integer, "null"]}
                drainSeconds: {$ref: "#/components/schemas/Estimate"}
    Baseline:
      type: object
      properties:
        status: {$ref: "#/components/schemas/Status"}
        reasons: {type: array, items: {type: string}}
        revision: {type: integer}
        fittedAt: {type: [string, "null"], format: date-time}
        windows: {type: integer}
        peakThroughput: {type: number}
        pendingLosses:
          type: array
          description: Resources that have been busier than the baseline explains, though not yet for long enough to change it
          items: {type: object, properties: {resource: {type: string}, capacityLeft: {type: number}, inBackground: {type: boolean}}}
        leftOut: {type: object, description: "By reason, the windows that the fit did not use", additionalProperties: {type: integer}}
        demands: {type: object, additionalProperties: {type: object, additionalProperties: {$ref: "#/components/schemas/Estimate"}}}
        checks:
          type: array
          items: {type: object, properties: {measure: {type: string}, name: {type: string}, error: {type: number}, tolerance: {type: number}}}
    Resource:
      type: object
      properties:
        name: {type: string}
        kind: {$ref: "#/components/schemas/Kind"}
        servers: {type: [number, "null"]}
        utilization: {type: [number, "null"]}
        measuredUtilization: {type: [number, "null"]}
        fillsAt: {$ref: "#/components/schemas/Estimate"}
        shares: {$ref: "#/components/schemas/NumbersByName"}
        requiredServers: {type: [number, "null"]}
        replicas: {type: [integer, "null"]}
        requiredReplicas: {type: [integer, "null"]}
    Workload:
      type: object
      properties:
        name: {type: string}
        throughput: {type: [number, "null"]}
        responseTime: {type: [number, "null"]}
        p95: {type: [number, "null"]}
        p99: {type: [number, "null"]}
        measuredResponseTime: {type: [number, "null"]}
        scale: {type: number, description: Measured over modelled response time in recent windows}
    Objective:
      type: object
      properties:
        workload: {type: string}
        statistic: {enum: [mean, p95, p99]}
        seconds: {type: number}
        broken: {type: boolean, description: By the last window's measurements}
        breaksAt: {$ref: "#/components/schemas/Estimate"}
        cautions: {type: array, description: "Why the solver's times at that load can be far off", items: {type: string}}
    Curve:
      description: Seconds at each load. A list ends where its times have no bound
      type: object
      properties:
        mean: {$ref: "#/components/schemas/Numbers"}
        low: {$ref: "#/components/schemas/Numbers"}
        high: {$ref: "#/components/schemas/Numbers"}
        p95: {$ref: "#/components/schemas/Numbers"}
        p99: {$ref: "#/components/schemas/Numbers"}
        measured: {type: array, items: {type: object, properties: {throughput: {type: number}, responseTime: {type: number}}}}
    Forecast:
      type: object
      properties:
        reason: {type: string}
        saturatesAt: {$ref: "#/components/schemas/Moment"}
        bottleneck: {type: [string, "null"]}
        objectives: {type: object, additionalProperties: {$ref: "#/components/schemas/Moment"}}
        growthPerWeek: {type: [number, "null"], description: Null with too little history}
        peak:
          type: object
          description: For 7d, 30d and 90d, the highest hourly throughput within that time. Empty if it is not known
          additionalProperties: {$ref: "#/components/schemas/Estimate"}
        probability: {type: object, description: "For the same keys, the chance that it exceeds capacity", additionalProperties: {type: number}}
        capacity: {type: [number, "null"], description: "The throughput that the peaks are held against, at the busy hour's mix"}
        burstFactor: {type: [number, "null"], description: How many times a busy hour's mean its busiest window brings}
        events:
          type: array
          description: The configured events of the next year, soonest first
          items:
            type: object
            properties:
              name: {type: string}
              start: {type: string, format: date-time}
              end: {type: string, format: date-time}
              peak: {$ref: "#/components/schemas/Estimate"}
              capacity: {type: [number, "null"], description: At the event's own mix}
              bottleneck: {type: [string, "null"]}
              probability: {type: number, description: The chance that load exceeds capacity}
              survived: {type: boolean, description: Whether that chance is under a tenth}
              add: {type: object, description: "By resource, the servers to add before the start", additionalProperties: {type: number}}
        days:
          type: array
          description: Busiest hours as shares of capacity
          items:
            type: object
            properties: {at: {type: string, format: date-time}, share: {type: number}, low: {type: [number, "null"]}, high: {type: [number, "null"]}}
    Outcome: {type: [object, "null"], properties: {projected: {type: number}, measured: {type: number}}}
    Verification:
      type: object
      properties:
        at: {type: string, format: date-time}
        revision: {type: integer}
        throughput: {type: number}
        beyond: {type: number, description: The throughput over the highest that the baseline had seen}
        resource: {type: string}
        utilization: {$ref: "#/components/schemas/Outcome"}
        responseTime: {$ref: "#/components/schemas/Outcome"}
    Revision:
      type: object
      properties:
        revision: {type: integer}
        fittedAt: {type: string, format: date-time}
        status: {$ref: "#/components/schemas/Status"}
        bottleneck: {type: [string, "null"]}
        capacity: {type: [number, "null"]}
        servers: {$ref: "#/components/schemas/NumbersByName"}
        demands: {type: object, additionalProperties: {$ref: "#/components/schemas/NumbersByName"}}
    Differences:
      type: array
      items: {type: object, properties: {workload: {type: [string, "null"]}, resource: {type: string}, before: {type: number}, after: {type: number}}}
    Difference:
      type: object
      properties:
        version: {const: 1}
        from: {$ref: "#/components/schemas/Revision"}
        to: {$ref: "#/components/schemas/Revision"}
        servers: {$ref: "#/components/schemas/Differences"}
        demands: {$ref: "#/components/schemas/Differences"}
    Alert:
      type: object
      properties:
        version: {const: 1}
        name: {$ref: "#/components/schemas/AlertName"}
        labels: {type: object, additionalProperties: {type: string}}
        startsAt: {type: string, format: date-time}
        endsAt: {type: [string, "null"], format: date-time}
        annotations: {type: object, properties: {summary: {type: string}, evidence: {type: string}, action: {type: string}, runbook: {type: [string, "null"]}}}
    Question:
      type: object
      additionalProperties: false
      properties:
        version: {const: 1}
        set: {type: object, description: "Values by path in the model file, set before the other changes"}
        traffic: {$ref: "#/components/schemas/NumbersByName", description: Factors by workload}
        load: {type: number, minimum: 0, maximum: 1000000}
        servers: {$ref: "#/components/schemas/NumbersByName", description: "Servers, pool sizes or threads"}
        lose: {$ref: "#/components/schemas/NumbersByName", description: Servers lost}
        faster: {$ref: "#/components/schemas/NumbersByName", description: Speed factors by resource}
        shorter: {$ref: "#/components/schemas/NumbersByName", description: The share of its work for which a lock or pool is still held}
        balance: {type: array, description: Groups of devices to load evenly, items: {type: array, minItems: 2, items: {type: string}}}
        sweep:
          type: object
          description: Needs values, or from and to
          required: [path]
          properties:
            path: {type: string, description: "A path in the model file, or load"}
            values: {type: array, maxItems: 500, items: {type: number}}
            from: {type: number}
            to: {type: number}
            step: {type: number}
        sensitivity: {type: boolean}
        plan: {type: boolean}
    Side:
      type: object
      properties:
        saturated: {type: boolean}
        converged: {type: boolean}
        bottleneck: {type: [string, "null"]}
        capacity:
          type: [object, "null"]
          properties: {throughput: {type: number}, loadFactor: {type: number}, interval: {$ref: "#/components/schemas/Estimate"}}
        throughput: {type: number}
        responseTime: {type: [number, "null"]}
        workloads:
          type: object
          additionalProperties:
            type: object
            properties:
              throughput: {type: number}
              responseTime: {type: [number, "null"]}
              p95: {type: [number, "null"]}
              p99: {type: [number, "null"]}
              meetsObjectives: {type: [boolean, "null"]}
        resources:
          type: object
          additionalProperties:
            type: object
            properties: {servers: {type: [number, "null"]}, utilization: {type: number}, fillsAt: {type: [number, "null"]}}
    Changes:
      type: array
      items:
        type: object
        properties:
          resource: {type: string}
          unit: {enum: [servers, slots, threads]}
          from: {type: number}
          to: {type: number}
          cost: {type: number}
          fromReplicas: {type: [integer, "null"]}
          toReplicas: {type: [integer, "null"]}
    Answer:
      type: object
      properties:
        version: {const: 1}
        headline: {type: string}
        cautions: {type: array, items: {type: string}}
        scales: {$ref: "#/components/schemas/NumbersByName"}
        before: {$ref: "#/components/schemas/Side"}
        after: {$ref: "#/components/schemas/Side"}
        sweep:
          type: [object, "null"]
          properties:
            path: {type: string}
            rows: {type: array, items: {type: object, properties: {value: {type: number}, result: {$ref: "#/components/schemas/Side"}}}}
        sensitivity:
          type: [array, "null"]
          description: Relative changes for a tenth more of each input
          items:
            type: object
            properties: {input: {type: string}, capacity: {type: number}, responseTime: {type: [number, "null"]}, doubt: {type: [number, "null"]}}
        plan:
          type: [object, "null"]
          properties:
            headline: {type: string}
            feasible: {type: boolean}
            cheapest: {type: boolean}
            cost: {type: number}
            rework:
              type: array
              items: {type: object, properties: {resource: {type: string}, kind: {$ref: "#/components/schemas/Kind"}, share: {type: number}}}
            changes: {$ref: "#/components/schemas/Changes"}
            removable: {$ref: "#/components/schemas/Changes"}
