package main

import (
	"context"
	"encoding/json"
	"slices"

	"go.opentelemetry.io/collector/component"
	"go.opentelemetry.io/collector/component/componenttest"
	"go.opentelemetry.io/collector/consumer"
	"go.opentelemetry.io/collector/pdata/plog"
	"go.opentelemetry.io/collector/pdata/pmetric"
	"go.opentelemetry.io/collector/pdata/ptrace"
	"go.opentelemetry.io/collector/processor"
)

// signal holds what differs between traces, logs and metrics. Data is a batch; Next consumes one.
type signal[Data, Next any] struct {
	decode  func([]byte) (Data, error)
	encode  func(Data) ([]byte, error)
	sink    func(func(context.Context, Data) error) (Next, error)
	create  func(processor.Factory, context.Context, processor.Settings, component.Config, Next) (component.Component, error)
	consume func(Next, context.Context, Data) error
}

var traces = signal[ptrace.Traces, consumer.Traces]{
	decode: (&ptrace.JSONUnmarshaler{}).UnmarshalTraces,
	encode: (&ptrace.JSONMarshaler{}).MarshalTraces,
	sink: func(keep func(context.Context, ptrace.Traces) error) (consumer.Traces, error) {
		return consumer.NewTraces(keep)
	},
	create: func(factory processor.Factory, ctx context.Context, settings processor.Settings, config component.Config, next consumer.Traces) (component.Component, error) {
		return factory.CreateTraces(ctx, settings, config, next)
	},
	consume: consumer.Traces.ConsumeTraces,
}

var logs = signal[plog.Logs, consumer.Logs]{
	decode: (&plog.JSONUnmarshaler{}).UnmarshalLogs,
	encode: (&plog.JSONMarshaler{}).MarshalLogs,
	sink: func(keep func(context.Context, plog.Logs) error) (consumer.Logs, error) {
		return consumer.NewLogs(keep)
	},
	create: func(factory processor.Factory, ctx context.Context, settings processor.Settings, config component.Config, next consumer.Logs) (component.Component, error) {
		return factory.CreateLogs(ctx, settings, config, next)
	},
	consume: consumer.Logs.ConsumeLogs,
}

var metrics = signal[pmetric.Metrics, consumer.Metrics]{
	decode: (&pmetric.JSONUnmarshaler{}).UnmarshalMetrics,
	encode: (&pmetric.JSONMarshaler{}).MarshalMetrics,
	sink: func(keep func(context.Context, pmetric.Metrics) error) (consumer.Metrics, error) {
		return consumer.NewMetrics(keep)
	},
	create: func(factory processor.Factory, ctx context.Context, settings processor.Settings, config component.Config, next consumer.Metrics) (component.Component, error) {
		return factory.CreateMetrics(ctx, settings, config, next)
	},
	consume: consumer.Metrics.ConsumeMetrics,
}

func (s signal[Data, Next]) process(question request) answer {
	ctx := context.Background()
	data, err := s.decode(question.Input)
	if err != nil {
		return answer{BadRequest: err.Error()}
	}
	output := []byte("{}")
	next, _ := s.sink(func(_ context.Context, result Data) (err error) {
		output, err = s.encode(result)
		return err
	})
	for _, entry := range slices.Backward(question.Processors) {
		factory, known := factories[entry.Type]
		if !known {
			return answer{BadRequest: "the runner has no processor " + entry.Type}
		}
		configured, err := configure(factory, entry.Config)
		if err != nil {
			return answer{LoadError: err.Error()}
		}
		created, err := s.create(configured.factory, ctx, configured.settings, configured.config, next)
		if err == nil {
			err = created.Start(ctx, componenttest.NewNopHost())
		}
		if err != nil {
			return answer{LoadError: err.Error()}
		}
		defer created.Shutdown(ctx)
		next = created.(Next)
	}
	if err := s.consume(next, ctx, data); err != nil {
		return answer{RunError: err.Error()}
	}
	return answer{Output: json.RawMessage(output)}
}

func process(question request) answer {
	switch question.Signal {
	case "traces":
		return traces.process(question)
	case "logs":
		return logs.process(question)
	case "metrics":
		return metrics.process(question)
	}
	return answer{BadRequest: "unknown signal " + question.Signal}
}
