# promtool test rules deploy/prometheus/headroom.rules.test.yml
rule_files: [headroom.rules.yml]
evaluation_interval: 1m
tests:
  - name: a clear shift fires once from two instances and later resolves, and a near tie never fires
    interval: 1m
    input_series:
      - {series: 'headroom_baseline_validated{system="shop",instance="a"}', values: 1x300}
      - {series: 'headroom_baseline_validated{system="shop",instance="b"}', values: 1x300}
      - {series: 'headroom_bottleneck{system="shop",resource="cpu",instance="a"}', values: 1x59 0x240}
      - {series: 'headroom_bottleneck{system="shop",resource="disk",instance="a"}', values: 0x59 1x240}
      - {series: 'headroom_bottleneck{system="shop",resource="disk",instance="b"}', values: 0x59 1x240}
      - {series: 'headroom_resource_load_factor_limit{system="shop",resource="cpu"}', values: 3x300}
      - {series: 'headroom_resource_load_factor_limit{system="shop",resource="disk"}', values: 5x59 2x240}
      - {series: 'headroom_load_factor_limit{system="shop"}', values: 3x59 2x240}
      - {series: 'headroom_baseline_validated{system="tie"}', values: 1x300}
      - {series: 'headroom_bottleneck{system="tie",resource="cpu"}', values: 1x59 0x240}
      - {series: 'headroom_bottleneck{system="tie",resource="disk"}', values: 0x59 1x240}
      - {series: 'headroom_resource_load_factor_limit{system="tie",resource="cpu"}', values: 3x300}
      - {series: 'headroom_load_factor_limit{system="tie"}', values: 3x59 2.8x240}
    alert_rule_test:
      - {eval_time: 62m, alertname: BottleneckShift}
      - eval_time: 70m
        alertname: BottleneckShift
        exp_alerts:
          - exp_labels: {system: shop, from: cpu, to: disk, severity: warning}
            exp_annotations:
              summary: shop's bottleneck moved from cpu to disk.
              action: Relieve disk; adding to cpu no longer helps.
              runbook: runbooks/BottleneckShift.md
      - {eval_time: 4h, alertname: BottleneckShift}

  - name: capacity alerts need a validated baseline, and ride out a wavering forecast
    interval: 1m
    input_series:
      - {series: 'headroom_baseline_validated{system="shop"}', values: 1x150}
      - {series: 'headroom_time_to_saturation_seconds{system="shop"}', values: 1000000x20 1300000x130}
      - {series: 'headroom_objective_load_factor_limit{system="shop",workload="pay",statistic="p95"}', values: 1.05x20 2x130}
      - {series: 'headroom_baseline_validated{system="new"}', values: 0x150}
      - {series: 'headroom_load_factor_limit{system="new"}', values: 0.9x150}
      - {series: 'headroom_objective_load_factor_limit{system="new",workload="pay",statistic="p95"}', values: 0x150}
    alert_rule_test:
      - eval_time: 50m
        alertname: SaturationForecast
        exp_alerts:
          - exp_labels: {system: shop, severity: critical}
            exp_annotations:
              summary: shop is near its capacity, or is likely to reach it soon.
              action: The dashboard shows what fills first and what to add.
              runbook: runbooks/SaturationForecast.md
      - eval_time: 10m
        alertname: ObjectiveAtRisk
        exp_alerts:
          - exp_labels: {system: shop, workload: pay, severity: critical}
            exp_annotations:
              summary: The objective for pay on shop is at risk now or within 14 days.
              action: '"headroom plan" finds the cheapest change that meets it.'
              runbook: runbooks/ObjectiveAtRisk.md
      - {eval_time: 2h, alertname: SaturationForecast}
      - {eval_time: 2h, alertname: ObjectiveAtRisk}
      - {eval_time: 2h, alertname: BaselineInvalid}

  - name: a drift fires at once, and a baseline that stays unvalidated later
    interval: 1m
    input_series:
      - {series: 'headroom_baseline_validated{system="shop"}', values: 1x9 0x50 1x20}
      - {series: 'headroom_demand_drift{system="shop",workload="search",resource="db"}', values: _x10 1x20 stale}
    alert_rule_test:
      - eval_time: 11m
        alertname: DemandDrift
        exp_alerts:
          - exp_labels: {system: shop, workload: search, resource: db, severity: warning}
            exp_annotations:
              summary: What search asks of db on shop has changed.
              action: Check what was released or reconfigured.
              runbook: runbooks/DemandDrift.md
      - {eval_time: 40m, alertname: DemandDrift}
      - {eval_time: 30m, alertname: BaselineInvalid}
      - eval_time: 45m
        alertname: BaselineInvalid
        exp_alerts:
          - exp_labels: {system: shop, severity: warning}
            exp_annotations:
              summary: shop's baseline no longer matches its measurements.
              action: Do not act on its capacity figures. The dashboard says what it lacks.
              runbook: runbooks/BaselineInvalid.md
      - {eval_time: 70m, alertname: BaselineInvalid}

  - name: a missing signal and a system whose windows stop both fire
    interval: 1m
    input_series:
      - {series: 'headroom_missing_signals{system="gap"}', values: 1x30 0x30}
      - {series: 'headroom_last_window_timestamp_seconds{system="silent"}', values: 0+60x30 1800x30}
      - {series: 'headroom_window_seconds{system="silent"}', values: 60x60}
    alert_rule_test:
      - eval_time: 20m
        alertname: MetricsMissing
        exp_alerts:
          - exp_labels: {system: gap, severity: warning}
            exp_annotations:
              summary: gap lacks some or all of its metrics.
              action: Check that the exporters are up and that the selectors still match.
              runbook: runbooks/MetricsMissing.md
      - eval_time: 50m
        alertname: MetricsMissing
        exp_alerts:
          - exp_labels: {system: silent, severity: warning}
            exp_annotations:
              summary: silent lacks some or all of its metrics.
              action: Check that the exporters are up and that the selectors still match.
              runbook: runbooks/MetricsMissing.md

  - name: saturation within a month is a warning, and within a week a page
    interval: 1m
    input_series:
      - {series: 'headroom_baseline_validated{system="shop"}', values: 1x60}
      - {series: 'headroom_time_to_saturation_seconds{system="shop"}', values: 864000x60}
      - {series: 'headroom_saturation_probability_ratio{system="shop",horizon="7d"}', values: 0.3x30 0.9x30}
      - {series: 'headroom_saturation_probability_ratio{system="shop",horizon="30d"}', values: 0.95x60}
    alert_rule_test:
      - eval_time: 20m
        alertname: SaturationForecast
        exp_alerts:
          - &warning
            exp_labels: {system: shop, severity: warning}
            exp_annotations:
              summary: shop is as likely as not to reach its capacity within 30 days.
              action: The dashboard shows what fills first and what to add.
              runbook: runbooks/SaturationForecast.md
      - eval_time: 50m
        alertname: SaturationForecast
        exp_alerts:
          - *warning
          - exp_labels: {system: shop, severity: critical}
            exp_annotations:
              summary: shop is near its capacity, or is likely to reach it soon.
              action: The dashboard shows what fills first and what to add.
              runbook: runbooks/SaturationForecast.md
