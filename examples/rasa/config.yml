recipe: default.v1
assistant_id: workshop
language: en

# A linear classifier trains in seconds. Any pipeline will do, since Showtell reads the words and not the intent.
pipeline:
  - name: WhitespaceTokenizer
  - name: CountVectorsFeaturizer
  - name: CountVectorsFeaturizer
    analyzer: char_wb
    min_ngram: 2
    max_ngram: 4
  - name: LogisticRegressionClassifier
  - name: FallbackClassifier
    threshold: 0.6

policies:
  - name: RulePolicy
