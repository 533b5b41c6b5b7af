"""Maximum-likelihood fitting."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, overload

from numpy.typing import ArrayLike

from pywb._arguments import whole_number
from pywb._data import SAME_DAY, DataLike, LifeData, as_life_data
from pywb._errors import DataError
from pywb._fitting.batches import in_batches_of
from pywb._fitting.request import ModelLike, named_fitter, read_request
from pywb._fitting.result import Fit

if TYPE_CHECKING:
    from pywb.multivariate._fit import JointFit, JointLike


@overload
def fit(
    data: DataLike,
    model: ModelLike = "poly-weibull",
    *,
    modes: int | None = None,
    fixed: Mapping[str, Any] | None = None,
    max_shape: float | None = None,
    workers: int | None = None,
    batch: Any = None,
) -> Fit: ...
@overload
def fit(
    data: ArrayLike, model: "JointLike", *, fixed: Mapping[str, Any] | None = None, workers: int | None = None
) -> "JointFit": ...
def fit(
    data: Any,
    model: Any = "poly-weibull",
    *,
    modes: int | None = None,
    fixed: Mapping[str, Any] | None = None,
    max_shape: float | None = None,
    workers: int | None = None,
    batch: Any = None,
) -> "Fit | JointFit":
    """Fit a life distribution by maximum likelihood. No starting values are needed.

    The estimate is the highest regular maximum: a true peak of the likelihood, not a spike on one failure.

    Parameters
    ----------
    data : LifeData, array_like or scipy.stats.CensoredData
        A plain sequence is taken as failure times.
    model : str, class or distribution, default "poly-weibull"
        A name such as ``"weibull"`` or ``"bi-weibull"``, a class, or an instance, which gives the structure
        and one more starting point. ``"competing-risks"`` has one mode for each label in the data's `mode`.
        A model of `pywb.multivariate` takes complete lives, with a column for each component.
    modes : int, optional
        The most modes to fit, up to 8. By default, from 1 to 4 are chosen.
    fixed : mapping, optional
        Parameters to hold, as in ``{"shape": 2}``, or ``{"shape": [1, None]}`` for the first of two modes.
        For competing risks, a list is in the order of the sorted labels, and one number holds for them all.
    max_shape : float, optional
        A constraint on the shapes. The constrained maximum is returned, on the bound or not.
    workers : int, optional
        The most threads to use. The result does not depend on it.
    batch : str or array_like, optional
        The name of a covariate, or a label for each row, that says which batch or lot each unit is from. The
        parameters gain ``batch_sd``, the life is that of a unit from a new batch, and the default model is
        one Weibull.

    Raises
    ------
    DataError
        If the model cannot have produced a row.
    NoMaximumError
        If the data determine no estimate.

    Warns
    -----
    FitWarning
        If the status is not ``"converged"``.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.fit(pywb.datasets.load("aarset"))
    >>> fit.params["shape"].round(3).tolist(), round(fit.loglik, 3)
    ([0.524, 4.217, 98.147], -202.506)
    """
    result: Fit | JointFit
    # The usual call comes first, since the general checks are a good part of a small fit.
    has_options = modes is not None or fixed is not None or max_shape is not None or workers is not None
    if type(model) is str and type(data) is LifeData and batch is None and not has_options:
        request, fitter = named_fitter(model)
        if not request.by_causes and not (data._source and SAME_DAY in data._source):
            return Fit._of(request, data, None, fitter.solve(data._rows, 0))._warned()
    if hasattr(model, "_fitted"):
        if modes is not None or max_shape is not None or batch is not None:
            raise ValueError("modes, max_shape and batch are not for a multivariate model.")
        result = model._fitted(data, model, None, fixed, workers)
    else:
        request = read_request(model, modes, fixed, max_shape)
        data = as_life_data(data)
        if batch is not None:
            request, data = in_batches_of(request, data, batch)
        try:
            result = Fit._fit(request, data, whole_number("workers", workers))
        except DataError:
            if (widened := data._within_first_day()) is data:
                raise
            result = Fit._fit(request, widened, whole_number("workers", workers))
    return result._warned()
