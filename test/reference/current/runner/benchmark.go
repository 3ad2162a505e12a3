package main

import (
	"context"
	"time"

	"github.com/open-telemetry/opentelemetry-collector-contrib/pkg/ottl"
	"github.com/open-telemetry/opentelemetry-collector-contrib/pkg/ottl/contexts/ottllog"
	"github.com/open-telemetry/opentelemetry-collector-contrib/pkg/ottl/contexts/ottlspan"
	"github.com/open-telemetry/opentelemetry-collector-contrib/pkg/ottl/ottlfuncs"
	"go.opentelemetry.io/collector/component/componenttest"
	"go.opentelemetry.io/collector/pdata/plog"
	"go.opentelemetry.io/collector/pdata/ptrace"
)

// Fresh copies are made in rounds of this many, while the clock is stopped.
const roundSize = 1000

type timing struct {
	NanosecondsPerRecord float64 `json:"nanosecondsPerRecord"`
	// Matches counts how often the condition held, so that both sides can show the same work.
	Matches int `json:"matches"`
}

// A record makes a new OTTL context for each evaluation, as the processors do.
type record[K any] func() K

func compile[K any](parser ottl.Parser[K], question request) (func(context.Context, K) (bool, error), error) {
	if question.Condition != "" {
		condition, err := parser.ParseCondition(question.Condition)
		if err != nil {
			return nil, err
		}
		return condition.Eval, nil
	}
	statements, err := parser.ParseStatements(question.Statements)
	if err != nil {
		return nil, err
	}
	sequence := ottl.NewStatementSequence(statements, componenttest.NewNopTelemetrySettings())
	return func(ctx context.Context, target K) (bool, error) { return false, sequence.Execute(ctx, target) }, nil
}

func measure[K interface{ Close() }](parser ottl.Parser[K], question request, copyRecord func() record[K]) answer {
	evaluate, err := compile(parser, question)
	if err != nil {
		return answer{LoadError: err.Error()}
	}
	ctx := context.Background()
	shared := copyRecord()
	var elapsed time.Duration
	matches := 0
	for done := 0; done < question.Iterations; done += roundSize {
		round := make([]record[K], min(roundSize, question.Iterations-done))
		for index := range round {
			round[index] = shared
			if question.Fresh {
				round[index] = copyRecord()
			}
		}
		start := time.Now()
		for _, newContext := range round {
			target := newContext()
			matched, err := evaluate(ctx, target)
			target.Close()
			if err != nil {
				return answer{RunError: err.Error()}
			}
			if matched {
				matches++
			}
		}
		elapsed += time.Since(start)
	}
	return answer{Output: timing{float64(elapsed.Nanoseconds()) / float64(question.Iterations), matches}}
}

func benchmarkSpan(question request) answer {
	data, err := traces.decode(question.Input)
	if err != nil || data.SpanCount() == 0 {
		return answer{BadRequest: "the input must hold a span"}
	}
	parser, _ := ottlspan.NewParser(ottlfuncs.StandardFuncs[*ottlspan.TransformContext](),
		componenttest.NewNopTelemetrySettings(), ottlspan.EnablePathContextNames())
	return measure(parser, question, func() record[*ottlspan.TransformContext] {
		resource := ptrace.NewResourceSpans()
		data.ResourceSpans().At(0).CopyTo(resource)
		scope := resource.ScopeSpans().At(0)
		span := scope.Spans().At(0)
		return func() *ottlspan.TransformContext { return ottlspan.NewTransformContext(resource, scope, span) }
	})
}

func benchmarkLog(question request) answer {
	data, err := logs.decode(question.Input)
	if err != nil || data.LogRecordCount() == 0 {
		return answer{BadRequest: "the input must hold a log record"}
	}
	parser, _ := ottllog.NewParser(ottlfuncs.StandardFuncs[*ottllog.TransformContext](),
		componenttest.NewNopTelemetrySettings(), ottllog.EnablePathContextNames())
	return measure(parser, question, func() record[*ottllog.TransformContext] {
		resource := plog.NewResourceLogs()
		data.ResourceLogs().At(0).CopyTo(resource)
		scope := resource.ScopeLogs().At(0)
		log := scope.LogRecords().At(0)
		return func() *ottllog.TransformContext { return ottllog.NewTransformContext(resource, scope, log) }
	})
}

// benchmark times pkg/ottl alone on the first span or log record of the input.
func benchmark(question request) answer {
	if question.Iterations < 1 {
		return answer{BadRequest: "iterations must be at least 1"}
	}
	switch question.Signal {
	case "traces":
		return benchmarkSpan(question)
	case "logs":
		return benchmarkLog(question)
	}
	return answer{BadRequest: "benchmarks run on traces or logs"}
}
