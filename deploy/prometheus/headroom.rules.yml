# Headroom's alerts, for those who would rather have Prometheus raise them, or want other thresholds.
# Use these rules or Headroom's own delivery to Alertmanager, not both. They need Prometheus 2.42 or later.
# Every instance of Headroom reports every system, so each rule aggregates the instances away.
groups:
  - name: headroom
    rules:
      - record: system:headroom_baseline_validated:max
        expr: max by (system) (headroom_baseline_validated)

      - record: system_resource:headroom_bottleneck:max
        expr: max by (system, resource) (headroom_bottleneck)

      # What was the bottleneck for most of the last six hours now fills at least a quarter later than another.
      - alert: BottleneckShift
        expr: |
          max by (system, from, to) (
            label_replace(
              max by (system, resource) (headroom_resource_load_factor_limit)
                / on (system) group_left () max by (system) (headroom_load_factor_limit) > 1.25
              and avg_over_time(system_resource:headroom_bottleneck:max[6h]) > 0.5,
              "from", "$1", "resource", "(.*)")
            * on (system) group_left (to)
            topk by (system) (1, label_replace(system_resource:headroom_bottleneck:max == 1, "to", "$1", "resource", "(.*)"))
          )
          and on (system) system:headroom_baseline_validated:max == 1
        for: 5m
        keep_firing_for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.system }}'s bottleneck moved from {{ $labels.from }} to {{ $labels.to }}."
          action: "Relieve {{ $labels.to }}; adding to {{ $labels.from }} no longer helps."
          runbook: runbooks/BottleneckShift.md

      - alert: SaturationForecast
        expr: |
          (
            max by (system) (headroom_saturation_probability_ratio{horizon="7d"}) >= 0.8
            or min by (system) (headroom_time_to_saturation_seconds) < 14 * 86400
              unless on (system) headroom_saturation_probability_ratio
            or min by (system) (headroom_load_factor_limit) < 1.1
          )
          and on (system) system:headroom_baseline_validated:max == 1
        for: 5m
        keep_firing_for: 1h
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.system }} is near its capacity, or is likely to reach it soon."
          action: The dashboard shows what fills first and what to add.
          runbook: runbooks/SaturationForecast.md

      - alert: SaturationForecast
        expr: |
          max by (system) (headroom_saturation_probability_ratio{horizon="30d"}) >= 0.5
          and on (system) system:headroom_baseline_validated:max == 1
        for: 5m
        keep_firing_for: 1d
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.system }} is as likely as not to reach its capacity within 30 days."
          action: The dashboard shows what fills first and what to add.
          runbook: runbooks/SaturationForecast.md

      - alert: ObjectiveAtRisk
        expr: |
          (
            min by (system, workload) (headroom_time_to_objective_breach_seconds) < 14 * 86400
            or min by (system, workload) (headroom_objective_load_factor_limit) < 1.1
          )
          and on (system) system:headroom_baseline_validated:max == 1
        for: 5m
        keep_firing_for: 1h
        labels: {severity: critical}
        annotations:
          summary: "The objective for {{ $labels.workload }} on {{ $labels.system }} is at risk now or within 14 days."
          action: '"headroom plan" finds the cheapest change that meets it.'
          runbook: runbooks/ObjectiveAtRisk.md

      - alert: DemandDrift
        expr: max by (system, workload, resource) (headroom_demand_drift) == 1
        labels: {severity: warning}
        annotations:
          summary: "What {{ $labels.workload }} asks of {{ $labels.resource }} on {{ $labels.system }} has changed."
          action: Check what was released or reconfigured.
          runbook: runbooks/DemandDrift.md

      - alert: CapacityDrop
        expr: max by (system) (headroom_alert_firing{alert="CapacityDrop"}) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.system }} has lost a fifth or more of its capacity."
          action: Open Headroom's dashboard, which names the cause.
          runbook: runbooks/CapacityDrop.md

      - alert: BaselineInvalid
        expr: |
          system:headroom_baseline_validated:max == 0
          and max_over_time(system:headroom_baseline_validated:max[7d]) == 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.system }}'s baseline no longer matches its measurements."
          action: Do not act on its capacity figures. The dashboard says what it lacks.
          runbook: runbooks/BaselineInvalid.md

      - alert: MetricsMissing
        expr: |
          max by (system) (headroom_missing_signals) > 0
          or time() - max by (system) (headroom_last_window_timestamp_seconds) > 3 * max by (system) (headroom_window_seconds)
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.system }} lacks some or all of its metrics."
          action: Check that the exporters are up and that the selectors still match.
          runbook: runbooks/MetricsMissing.md
