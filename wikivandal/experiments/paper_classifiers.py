"""The classifiers that the papers used, for reproducing their figures."""

from typing import Any

import numpy as np
from lightgbm import LGBMClassifier
from sklearn.ensemble import RandomForestClassifier
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import LinearSVC
from sklearn.tree import DecisionTreeClassifier

from wikivandal.models.metrics import Labels, Scores
from wikivandal.records import Classifier, Kind

_FORESTS: dict[Kind, dict[str, Any]] = {
    Kind.VANDAL: {"n_estimators": 10},
    Kind.SPAM: {"n_estimators": 100},
    Kind.EDIT: {"n_estimators": 1000, "max_features": 5},
}


def fit_and_score(classifier: Classifier, kind: Kind, training: Any, labels: Labels, test: Any) -> Scores:
    """Scores above 0.5 are the positive class. An SVM's are not probabilities."""
    if classifier is Classifier.LIGHTGBM:
        model: Any = LGBMClassifier(verbose=-1, n_jobs=1, random_state=0)
        return np.asarray(model.fit(training, labels).booster_.predict(test))
    estimator = {
        Classifier.SVM: LinearSVC(C=0.1, dual=False, tol=0.01),
        Classifier.LOGISTIC: LogisticRegression(max_iter=1000),
        Classifier.TREE: DecisionTreeClassifier(random_state=0),
        Classifier.FOREST: RandomForestClassifier(**_FORESTS[kind], random_state=0),
        Classifier.KNN: KNeighborsClassifier(3),
    }[classifier]
    model = make_pipeline(SimpleImputer(strategy="constant", keep_empty_features=True), StandardScaler(), estimator)
    model.fit(training, labels)
    if classifier is Classifier.SVM:
        return np.asarray(0.5 + np.arctan(model.decision_function(test)) / np.pi)
    return np.asarray(model.predict_proba(test)[:, 1])
